// Lets the engineer overrule the automatic list of modes. Each edit is a setting, and refits the run.
import { button } from '../result/controls.js';
import { element, significant } from '../result/dom.js';
import { reporting } from './api.js';
import { identify } from './identify.js';

/** @import { ResultView } from '../result/result.js' */
/** @import { Edits } from './types.js' */

/** An edit within this share of an opposite one undoes it. */
const sameMode = 0.01;

/** Enough to tell the closest modes apart. */
const digits = 6;

/**
 * @param {Element} article
 * @param {ResultView} view
 * @param {Edits} edits those that the result on show was made with
 */
export function offerEdits(article, view, { addedHz, struckHz } = { addedHz: [], struckHz: [] }) {
  const refit = (/** @type {number[][]} */ [addedModesHz, struckModesHz]) => identify({ addedModesHz, struckModesHz });
  const add = (/** @type {number} */ hz) => refit(edited(addedHz, struckHz, hz));
  const field = element('input', {
    type: 'number', step: 'any', min: 0, required: true, placeholder: 'click a peak',
    'aria-label': 'Frequency to add, Hz',
  });
  const strike = button('Strike out', reporting(() =>
    refit(edited(struckHz, addedHz, view.data.modes[view.look.selected ?? 0].frequencyHz).reverse())));
  const undo = (/** @type {string} */ verb, /** @type {number} */ hz) => button(`Undo: ${verb} ${hz} Hz`,
    reporting(() => refit([addedHz, struckHz].map(list => list.filter(other => other !== hz)))), { class: 'quiet' });

  view.onPick = () => {
    const { selected } = view.look;
    strike.disabled = selected === null;
    strike.textContent = selected === null ? 'Strike out' : `Strike out mode ${selected + 1}`;
    field.value = view.peakHz === null ? '' : significant(view.peakHz, digits);
  };
  view.onPick();
  const listing = article.querySelector('.listing') ?? article.querySelector('table.modes')?.closest('.card');
  const tools = element('form', { class: 'edits', submit: reporting(() => add(field.valueAsNumber)) },
    strike, element('span', {}, element('button', {}, 'Add a mode'), ' at ', field, ' Hz'),
    ...addedHz.map(hz => undo('added', hz)), ...struckHz.map(hz => undo('struck', hz)));
  listing?.insertBefore(tools, listing.querySelector('details'));
  view.data.doubtfulHz?.forEach((hz, k) => article.querySelectorAll('table.doubtful tbody th')[k].replaceChildren(
    button('Add', reporting(() => add(hz)), { class: 'badge', 'aria-label': `Add the candidate at ${hz} Hz` })));
}

/**
 * The two lists after an edit of the first kind.
 * @param {number[]} own
 * @param {number[]} opposite
 * @param {number} hz
 */
function edited(own, opposite, hz) {
  const [undone] = opposite.filter(other => Math.abs(other / hz - 1) < sameMode)
    .sort((a, b) => Math.abs(a - hz) - Math.abs(b - hz));
  return undone ? [own, opposite.filter(other => other !== undone)]
    : [[...own, Number(hz.toPrecision(digits))], opposite];
}
