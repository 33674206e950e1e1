import { find, significant } from '../result/dom.js';
import { call, get, messageOf, on } from './api.js';
import { ask } from './question.js';

/** @type {Record<string, (files: File[]) => { files: File[], roving?: string }[]>} how several files make tests */
const groupings = {
  'Separate runs': files => files.map(file => ({ files: [file] })),
  'One test of repeated hits': files => [{ files }],
  'The hammer moved from file to file': files => [{ files, roving: 'input' }],
  'The sensors moved': files => [{ files, roving: 'output' }],
};

/** Lets files be imported by choosing them, or by dropping them anywhere on the page. */
export function acceptUploads() {
  offerPicker(find(document, '#drop', HTMLElement), importFiles);
  document.addEventListener('dragover', event => {
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  for (const type of ['dragleave', 'drop']) {
    document.addEventListener(type, () => document.body.classList.remove('dragging'));
  }
  on(document, 'drop', event => importFiles(inOrder(/** @type {DragEvent} */ (event).dataTransfer?.files)));
}

/**
 * Makes a card's button open its hidden file field.
 * @param {HTMLElement} card
 * @param {(files: File[]) => Promise<unknown>} take
 */
export function offerPicker(card, take) {
  const picker = find(card, ':scope > input', HTMLInputElement);
  find(card, ':scope > button', HTMLButtonElement).addEventListener('click', () => picker.click());
  on(picker, 'change', () => take(inOrder(picker.files)).finally(() => (picker.value = '')));
}

/**
 * Sends the files of one test, and returns its run.
 * @param {File[]} files
 * @param {{ id?: string, roving?: string }} test the run to add them to, or else what moves in a new one
 */
export async function upload(files, { id, roving }) {
  const { mostUploadBytes } = await get('status');
  const megabytes = (/** @type {number} */ bytes) => `${significant(bytes / 2 ** 20, 3)} MB`;
  // A browser hides the daemon's own refusal if it comes before the whole file is sent.
  const large = files.find(file => file.size > mostUploadBytes);
  if (large) {
    throw new Error(`${large.name} is ${megabytes(large.size)}, and an upload may be ${megabytes(mostUploadBytes)}.`);
  }
  const opening = `uploads?identify=false&${roving ? `roving=${roving}&` : ''}`;
  document.body.classList.add('uploading');
  try {
    for (const [k, file] of files.entries()) {
      const route = `${id ? `runs/${id}/uploads?` : opening}name=${encodeURIComponent(file.name)}`;
      const answer = await call(route, { method: 'POST', body: file }).catch(error => {
        const rest = files.length > 1 ? ` ${k} of the ${files.length} files were kept.` : '';
        throw new Error(`${file.name}: ${messageOf(error)}${rest}`);
      });
      id = (await answer.json()).id;
    }
    return id;
  } finally {
    document.body.classList.remove('uploading');
  }
}

/** @param {File[]} files */
async function importFiles(files) {
  if (files.length === 0) return;
  const text = 'The files of one test are fitted together, to one set of modes. If the hammer or the sensors moved, '
    + 'each file adds its points to the shapes, in the order of the files’ names.';
  const [separate] = Object.keys(groupings);
  const answer = files.length === 1
    ? separate
    : await ask(`Import ${files.length} files`, text, Object.keys(groupings));
  const ids = [];
  for (const test of answer ? groupings[answer](files) : []) ids.push(await upload(test.files, test));
  if (ids.length > 0) location.hash = ids.length === 1 ? `#/runs/${ids[0]}` : '#/history';
}

/**
 * A drop's order is that of the clicks, so the names give it: hit 2 before hit 10.
 * @param {FileList | null | undefined} files
 */
function inOrder(files) {
  return [...files ?? []].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}
