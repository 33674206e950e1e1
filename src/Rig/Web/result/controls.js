import { element } from './dom.js';

/**
 * A labelled list to choose from, which is plain text while it has only one entry.
 * @param {string} name
 * @param {string[]} entries
 * @param {(index: number) => void} choose
 */
export function chooser(name, entries, choose) {
  /** @type {HTMLSelectElement} */
  const select = element('select', { change: () => choose(select.selectedIndex), disabled: entries.length === 1 },
    ...entries.map(entry => element('option', {}, entry)));
  return { select, label: element('label', { class: 'chooser' }, name, select) };
}

/**
 * Buttons of which one is pressed.
 * @param {string} name
 * @param {string[]} texts
 * @param {number} pressed
 * @param {(index: number) => void} choose
 */
export function switcher(name, texts, pressed, choose) {
  const group = element('span', { class: 'switcher', role: 'group', 'aria-label': name });
  group.append(...texts.map((text, k) => button(text, () => {
    press(group, k);
    choose(k);
  })));
  press(group, pressed);
  return group;
}

/**
 * @param {Element} group
 * @param {number} index
 */
export function press(group, index) {
  [...group.children].forEach((other, k) => (other.ariaPressed = String(k === index)));
}

/**
 * @param {string} text
 * @param {(event: Event) => unknown} click
 * @param {Record<string, string | boolean>} attributes
 */
export function button(text, click, attributes = {}) {
  return element('button', { type: 'button', click, ...attributes }, text);
}
