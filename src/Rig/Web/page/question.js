import { button } from '../result/controls.js';
import { find } from '../result/dom.js';

const dialog = find(document, '#question', HTMLDialogElement);

/** @type {(answer: string | null) => void} */
let settle = () => {};

dialog.addEventListener('keydown', event => event.key === 'Escape' && settle(null));
addEventListener('hashchange', () => settle(null));

/**
 * Asks the user to choose. The dialog is not modal, because that would put Stop out of reach.
 * @param {string} title
 * @param {string} text
 * @param {string[]} answers
 * @returns {Promise<string | null>} null if it was cancelled
 */
export function ask(title, text, answers) {
  settle(null);
  find(dialog, 'h2', HTMLElement).textContent = title;
  find(dialog, 'p', HTMLElement).textContent = text;
  find(dialog, '.pager', HTMLElement).replaceChildren(
    button('Cancel', () => settle(null)), ...answers.map(answer => button(answer, () => settle(answer))));
  dialog.show();
  return new Promise(resolve => {
    settle = answer => {
      dialog.close();
      resolve(answer);
    };
  });
}
