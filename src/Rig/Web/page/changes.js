import { element, significant } from '../result/dom.js';
import { stateLabel } from './labels.js';

/** @import { ModeChange, Shift } from './types.js' */

/**
 * What became of each mode between two runs.
 * @param {ModeChange[]} changes
 * @param {string[]} names of the two runs
 * @param {(index: number) => Node | string} heading makes a row's first cell
 */
export function changeTable(changes, names, heading) {
  const columns = [...names, 'Shift, %', 'Error bars'];
  const group = (/** @type {string} */ name, /** @type {string} */ unit) =>
    element(
      'th', { scope: 'colgroup', colspan: columns.length, class: 'pair' }, `${name} `, element('small', {}, unit));
  const head = element('thead', {},
    element('tr', {}, ...['Mode', 'Verdict'].map(name => element('th', { scope: 'col', rowspan: 2 }, name)),
      group('Frequency', 'Hz'), group('Damping', '%')),
    element('tr', {}, ...[...columns, ...columns].map(name => element('th', { scope: 'col', class: 'number' }, name))));
  const rows = changes.map(({ before, after, frequencyHz, dampingRatio, verdict }, k) => element('tr', {},
    element('th', { scope: 'row' }, heading(k)),
    element('td', {}, stateLabel(verdict)),
    ...[before, after].map(mode => cell(mode?.frequencyHz.toPrecision(6))),
    ...shiftCells(frequencyHz),
    ...[before, after].map(mode => cell(mode && (100 * mode.dampingRatio).toPrecision(4))),
    ...shiftCells(dampingRatio)));
  return element('div', { class: 'scroll', tabindex: 0 },
    element('table', { class: 'changes' }, head, element('tbody', {}, ...rows)),
    element('p', { class: 'caption' },
      'An error bar is one standard deviation of the difference. A shift of more than three is flagged (*).'));
}

/** @param {Shift | undefined} shift */
function shiftCells(shift) {
  const cells = [cell(signed(shift?.percent, 4)), cell(signed(shift?.errorBars, 1))];
  if (shift?.significant) {
    cells.forEach(flagged => flagged.classList.add('flagged'));
    cells[1].append(' *');
  }
  return cells;
}

/**
 * @param {number | undefined} value
 * @param {number} mostPlaces
 */
function signed(value, mostPlaces) {
  if (value === undefined) return undefined;
  const text = significant(Number(value.toFixed(mostPlaces)), Math.abs(value) < 10 ? 2 : 3);
  return Number(text) > 0 ? `+${text}` : text;
}

function cell(text = '–') {
  return element('td', { class: 'number' }, text);
}
