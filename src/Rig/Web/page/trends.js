import { button } from '../result/controls.js';
import { element, find } from '../result/dom.js';
import { Plot } from '../result/plot.js';
import { get, latestOnly, on } from './api.js';
import { changeTable } from './changes.js';
import { timeLabel } from './labels.js';

/** @import { PaneSpec } from '../result/pane.js' */
/** @import { Estimate, ModeChange, Trend } from './types.js' */

const view = find(document, '#trends', HTMLElement);
const chooser = find(view, 'select', HTMLSelectElement);
const table = find(view, '#trend-table', HTMLElement);
const card = find(view, '#trend-plot', HTMLElement);
const leftOut = find(view, '#left-out', HTMLElement);
const plot = new Plot(card, 'Trend');
const latest = latestOnly();

/** @type {string | null} the name that the user chose; until then, that of the newest run */
let chosenName = null;

/** @type {number | null} the mode that the user chose; until then, the first that shifted */
let chosenMode = null;

on(chooser, 'change', () => {
  chosenName = chooser.value;
  return showTrends();
});

export async function showTrends() {
  /** @type {string[]} */
  const names = await get('series');
  const name = chosenName !== null && names.includes(chosenName) ? chosenName : names[0] ?? '';
  /** @type {Trend | null} */
  const trend = await latest(get(`trend?name=${encodeURIComponent(name)}`));
  if (!trend) return;
  chooser.replaceChildren(
    ...names.map(other => element('option', { value: other, selected: other === name }, other || '(no name)')));
  find(view, '.chooser', HTMLElement).hidden = names.length === 0;
  leftOut.hidden = trend.leftOut.length === 0;
  find(leftOut, 'ul', HTMLElement).replaceChildren(...trend.leftOut.map(run =>
    element('li', {}, element('a', { href: `#/runs/${run.id}` }, timeLabel(run.startedAt)), `: ${run.reason}`)));
  const hasTrend = trend.runs.length > 1 && trend.modes.length > 0;
  find(view, 'header p', HTMLElement).textContent = hasTrend ? `${trend.runs.length} runs` : '';
  card.hidden = !hasTrend;
  if (!hasTrend) {
    table.replaceChildren(element('p', { class: 'empty' }, 'A trend needs two sound runs of one name that show a mode. '
      + 'To make them on a schedule, fill in Monitoring on the Bench.'));
    return;
  }
  const hadFocus = table.contains(document.activeElement);
  const buttons = trend.modes.map((_, k) =>
    button(String(k + 1), () => choose(chosenMode = k), { class: 'badge', 'aria-label': `Plot mode ${k + 1}` }));
  const choose = (/** @type {number} */ mode) => {
    buttons.forEach((badge, k) => (badge.ariaPressed = String(k === mode)));
    drawMode(trend, mode);
  };
  const changes = trend.modes.map(({ points }) => points[points.length - 1]);
  const shown =
    Math.min(chosenMode ?? Math.max(0, changes.findIndex(change => change.verdict === 'shifted')), buttons.length - 1);
  table.replaceChildren(changeTable(changes, ['First', 'Latest'], k => buttons[k]));
  choose(shown);
  if (hadFocus) buttons[shown].focus();
}

/**
 * @param {Trend} trend
 * @param {number} mode
 */
function drawMode({ runs, modes }, mode) {
  const x = runs.map(run => Date.parse(run.startedAt));
  const padding = 0.03 * (x[x.length - 1] - x[0]);
  const { points } = modes[mode];
  find(card, 'h2', HTMLElement).textContent = `Mode ${mode + 1}`;
  plot.show({
    x,
    unit: 'date',
    extent: [x[0] - padding, x[x.length - 1] + padding],
    panes: [
      {
        title: 'Frequency', unit: 'Hz', height: 190, digits: 7,
        lines: lines(points, 'frequencyHz', 'frequencyStdHz', 1),
      },
      { title: 'Damping', unit: '%', height: 130, lines: lines(points, 'dampingRatio', 'dampingStd', 100) },
    ],
  });
}

/**
 * @param {ModeChange[]} points
 * @param {'frequencyHz' | 'dampingRatio'} quantity
 * @param {keyof Estimate} std
 * @param {number} scale
 * @returns {PaneSpec['lines']}
 */
function lines(points, quantity, std, scale) {
  const values = (/** @type {boolean} */ flagged) =>
    points.map(
      point =>
        (point.after && Boolean(point[quantity]?.significant) === flagged ? scale * point.after[quantity] : null));
  const errors = points.map(({ after }) => (after ? scale * after[std] : null));
  const first = values(false).find(value => value !== null) ?? null;
  return [
    { name: 'First', colour: 'muted', style: 'guide', y: points.map(() => first) },
    { name: 'Same', colour: 'accent', style: 'points', y: values(false), errors },
    { name: 'Shifted', colour: 'danger', style: 'points', y: values(true), errors },
  ];
}
