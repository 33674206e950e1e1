// Two runs' responses over each other, and what became of each mode.
import { chooser } from '../result/controls.js';
import { dataOf } from '../result/data.js';
import { element, find } from '../result/dom.js';
import { Plot } from '../result/plot.js';
import { magnitudeOf, pathChoices, suitsLogAxis } from '../result/response.js';
import { call, get, latestOnly } from './api.js';
import { comparisonTable } from './changes.js';
import { timeLabel, titleOf } from './labels.js';

/** @import { Path, PlotData } from '../result/data.js' */
/** @import { Line } from '../result/pane.js' */
/** @import { Comparison, Run } from './types.js' */

const sides = [
  { name: 'Before', measured: 'measured', model: 'model' },
  { name: 'After', measured: 'measured-after', model: 'caution' },
];
const card = find(document, '#comparison', HTMLElement);
const latest = latestOnly();

/** @param {Run[]} runs there is a comparison only when they are two */
export async function showComparison(runs) {
  const [before, after] = [...runs].sort((a, b) => Date.parse(a.startedAt) - Date.parse(b.startedAt));
  /** @type {[Comparison, PlotData | null, PlotData | null] | null} */
  const answer = await latest(!after ? Promise.resolve(null)
    : Promise.all([get(`compare?before=${before.id}&after=${after.id}`), plotDataOf(before), plotDataOf(after)]));
  card.hidden = !answer;
  if (!answer) return;
  const [comparison, first, second] = answer;
  const { modes } = comparison;
  const header = element('header', {}, element('h2', {}, 'Comparison'), element('p', {},
    `${titleOf(before)}, `, timeLabel(before.startedAt), ` → ${titleOf(after)}, `, timeLabel(after.startedAt)));
  card.replaceChildren(header);
  if (first && second) {
    const marks = modes.map((mode, k) => ({ x: (mode.before ?? mode.after)?.frequencyHz ?? 0, label: String(k + 1) }));
    overlay(header, [first, second], marks);
  }
  card.append(...comparisonTable(comparison, sides.map(side => side.name)));
  card.scrollIntoView({ block: 'nearest' });
}

/** @param {Run} run */
async function plotDataOf(run) {
  if (!run.files.includes('report.html')) return null;
  const markup = await (await call(`runs/${run.id}/view`)).text();
  return dataOf(new DOMParser().parseFromString(markup, 'text/html'));
}

/**
 * @param {HTMLElement} header
 * @param {PlotData[]} results
 * @param {{ x: number, label: string }[]} marks
 */
function overlay(header, results, marks) {
  const choices = results.map(data => new Map(pathChoices(data)));
  // Runs that have no channel in common by name are still compared in sum.
  const shared = [...choices[0].keys()].filter(name => choices[1].has(name));
  const names = shared.length ? shared : ['All channels'];
  const plot = new Plot(card, 'Both responses');
  const x = results.flatMap(data => data.frequenciesHz).sort((a, b) => a - b);
  const show = (/** @type {number} */ chosen) => {
    const pathIn = (/** @type {number} */ k) => /** @type {Path | null} */ (choices[k].get(names[chosen]) ?? null);
    const curves = results.map((data, k) => ({ ...magnitudeOf(data, { path: pathIn(k), decibels: true }), data }));
    /** @type {Line[]} */
    const lines = [
      ...curves.map(({ measured, data }, k) => /** @type {Line} */ (
        { name: sides[k].name, colour: sides[k].measured, style: 'wide', x: data.frequenciesHz, y: measured })),
      ...curves.flatMap(({ model, data: { frequenciesHz: band } }, k) => (!model ? [] : {
        name: `Model ${sides[k].name.toLowerCase()}`, colour: sides[k].model, grid: model.grid,
        // A model holds only inside its own band.
        at: (/** @type {number} */ hz) => (hz >= band[0] && hz <= band[band.length - 1] ? model.at(hz) : null),
      })),
    ];
    const unit = [...new Set(curves.map(curve => curve.unit))].join(', then ');
    const panes = [{ title: 'Magnitude', unit, height: 260, lines, marks }];
    plot.show({ x, unit: 'Hz', logarithmic: suitsLogAxis(results[0]), panes });
  };
  header.append(chooser('Channel', names, show).label);
  show(0);
}
