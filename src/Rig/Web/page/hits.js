// The files of an uploaded test, or a run's captures: which one is on show, and which are fitted.
import { button } from '../result/controls.js';
import { element, find } from '../result/dom.js';
import { readField } from './fields.js';
import { capturesOf, uploadsOf } from './files.js';
import { choose, form, settings, visit } from './identify.js';
import { isBusy } from './labels.js';
import { offerPicker, upload } from './upload.js';

/** @import { Run } from './types.js' */

/** @type {Record<string, string | undefined>} */
const movements = { input: 'the hammer moved from file to file', output: 'the sensors moved from file to file' };

const card = find(document, '#test-files', HTMLElement);
const list = find(card, 'ul', HTMLElement);

let id = '';
let count = 0;
let listed = '';

offerPicker(card, async files => {
  const [used, before] = [settings().files, count];
  if (used) choose({ files: [...used, ...files.map((_, k) => before + k + 1)] });
  await upload(files, { id }).catch(error => {
    choose({ files: used });
    throw error;
  });
});

/**
 * @param {Run} run
 * @param {number} shown the number of the file on show
 * @param {(file: number) => void} show
 */
export function listHits(run, shown, show) {
  const names = run.upload ? uploadsOf(run) : capturesOf(run);
  [id, count] = [run.id, names.length];
  card.hidden = count === 0;
  const kind = find(card, 'header p', HTMLElement);
  kind.hidden = count < 2;
  kind.textContent = !run.upload ? 'the test itself chooses which are fitted'
    : movements[String(readField(form, 'roving'))] ?? 'fitted together as repeated hits';
  Object.assign(find(card, ':scope > button', HTMLButtonElement), { disabled: isBusy(run), hidden: !run.upload });
  if (listed !== `${visit} ${count}`) list.replaceChildren(...names.map((name, k) => row(name, k + 1, show)));
  listed = `${visit} ${count}`;
  list.querySelectorAll('input').forEach(box => (box.hidden = count < 2 || !run.upload));
  list.querySelectorAll('button').forEach((link, k) => (link.ariaPressed = String(k + 1 === shown)));
}

/**
 * @param {string} name
 * @param {number} file
 * @param {(file: number) => void} show
 */
function row(name, file, show) {
  const change = () => {
    const files = [...list.querySelectorAll('input')].flatMap((box, k) => (box.checked ? [k + 1] : []));
    choose({ files: files.length === count ? undefined : files });
  };
  const checked = settings().files?.includes(file) ?? true;
  const box = element('input', { type: 'checkbox', checked, change, 'aria-label': `Use ${name}` });
  return element('li', {}, box, button(name, () => show(file), { class: 'badge', title: 'Show this file' }));
}
