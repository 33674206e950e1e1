// A run's name and notes, and its downloads.
import { element, find } from '../result/dom.js';
import { on, send } from './api.js';
import { fieldNames, readField, writeField } from './fields.js';

/** @import { Run } from './types.js' */

const form = find(document, '#notes', HTMLFormElement);
const outcome = find(form, '[role=status]', HTMLElement);
const list = find(document, '#downloads', HTMLElement);

const subjects = ['Report', 'Result', 'Modes', 'Model', 'Responses', 'Record', 'Procedure', 'Upload'];

let id = '';
let listed = '';

form.addEventListener('input', () => (outcome.textContent = 'Not saved yet.'));
on(form, 'submit', async () => {
  outcome.textContent = 'Not saved yet.';
  await send(
    'PATCH', `runs/${id}`, Object.fromEntries(fieldNames(form).map(name => [name, readField(form, name) ?? ''])));
  outcome.textContent = 'Saved.';
});

/** @param {Run} run */
export function showFiles(run) {
  if (run.id !== id) {
    id = run.id;
    writeField(form, 'name', run.name);
    writeField(form, 'notes', run.notes);
    outcome.textContent = '';
  }
  if (listed === `${run.id} ${run.files}`) return;
  listed = `${run.id} ${run.files}`;
  list.replaceChildren(...subjects.flatMap(subject => {
    const links = run.files.filter(file => file.startsWith(subject.toLowerCase())).map((file, k) => {
      const kind = subject === 'Upload' ? uploadsOf(run)[k] ?? file
        : capturesOf(run).includes(file) ? String(k + 1)
        : file.split('.')[1].toUpperCase();
      const link = { href: `api/runs/${run.id}/files/${file}`, download: true, 'aria-label': `${subject}, ${kind}` };
      return element('dd', {}, element('a', link, kind));
    });
    return links.length ? [element('div', {}, element('dt', {}, subject), ...links)] : [];
  }));
}

/** @param {Run} run */
export function uploadsOf(run) {
  return run.upload ? [run.upload, ...run.moreUploads ?? []] : [];
}

/**
 * The records of a run that made several.
 * @param {Run} run
 */
export function capturesOf(run) {
  const records = run.files.filter(file => file.endsWith('.rig'));
  return records.length > 1 ? records : [];
}
