import { element, significant } from '../result/dom.js';
import { stateLabel } from './labels.js';
import { inPageWords } from './wording.js';

/** @import { Comparison, ModeChange, Shift } from './types.js' */

/**
 * The table of a comparison, with what it rests on.
 * @param {Comparison} comparison
 * @param {string[]} names of the two sides
 */
export function comparisonTable({ modes, shapes, warnings }, names) {
  const basis = shapes && `The MAC is over ${shapes.entries} shared entries, matched by ${shapes.matchedBy}.`;
  return [
    changeTable(modes, names, k => String(k + 1)),
    element('p', { class: 'caption' }, basis ?? ''),
    ...warnings.map(warning => element('p', { class: 'doubt' }, inPageWords(warning))),
  ];
}

/**
 * What became of each mode between two runs.
 * @param {ModeChange[]} changes
 * @param {string[]} names of the two runs
 * @param {(index: number) => Node | string} heading makes a row's first cell
 */
export function changeTable(changes, names, heading) {
  const columns = [...names, 'Shift, %', 'Error bars'];
  const hasShapes = changes.some(({ mac }) => mac !== undefined);
  const group = (/** @type {string} */ name, /** @type {string} */ unit) =>
    element(
      'th', { scope: 'colgroup', colspan: columns.length, class: 'pair' }, `${name} `, element('small', {}, unit));
  const head = element('thead', {},
    element('tr', {}, ...['Mode', 'Verdict'].map(name => element('th', { scope: 'col', rowspan: 2 }, name)),
      group('Frequency', 'Hz'), group('Damping', '%'),
      ...(hasShapes ? [element('th', { scope: 'col', rowspan: 2, class: 'number' }, 'MAC')] : [])),
    element('tr', {}, ...[...columns, ...columns].map(name => element('th', { scope: 'col', class: 'number' }, name))));
  const rows = changes.map(({ before, after, frequencyHz, dampingRatio, verdict, mac }, k) => element('tr', {},
    element('th', { scope: 'row' }, heading(k)),
    element('td', {}, stateLabel(verdict)),
    ...[before, after].map(mode => cell(mode?.frequencyHz.toPrecision(6))),
    ...shiftCells(frequencyHz),
    ...[before, after].map(mode => cell(mode?.dampingRatio ? (100 * mode.dampingRatio).toPrecision(4) : undefined)),
    ...shiftCells(dampingRatio),
    ...(hasShapes ? [cell(mac?.toFixed(2))] : [])));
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
