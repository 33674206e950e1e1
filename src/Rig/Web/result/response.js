// Turns a result's numbers into the panes of its plots.
import { hasInput, nameOf, pathsOf, unitOf } from './data.js';
import { degreesOf, modelAt, modelGrid, powerOf, termAt } from './model.js';

/** @import { Curve, Path, PlotData } from './data.js' */
/** @import { Complex } from './model.js' */
/** @import { Line, Mark, PaneSpec } from './pane.js' */
/** @import { PlotSpec } from './plot.js' */
/** @import { Scale } from './scale.js' */

/**
 * @typedef {object} Look
 * @property {Path | null} path null for the summary over all channels
 * @property {boolean} logFrequency
 * @property {boolean} decibels
 * @property {number | null} selected the index of a mode
 */

/** With more modes than this, their own curves would hide the response, so only the selected one's is drawn. */
const mostParts = 6;

/**
 * The size of one response, or the root mean square of them all.
 * @param {PlotData} data
 * @param {Pick<Look, 'path' | 'decibels'>} look
 */
export function magnitudeOf(data, { path, decibels }) {
  const paths = path ? [path] : pathsOf(data);
  const units = new Set(paths.map(one => unitOf(data, one)));
  /** @type {(one: Path) => { db: Curve, stdDb?: Curve }} */
  const measuredOf = ({ output, input }) =>
    (hasInput(data) ? data.outputs[output].measured[input] : { db: data.outputs[output].outputDb });
  // Responses in different units cannot be added as they are, so each then counts against its own mean.
  const weights = paths.map(one => (units.size > 1 ? 1 / (mean(measuredOf(one).db.map(fromDb)) || 1) : 1));
  const level = (/** @type {(one: Path) => number} */ power) => {
    const total = mean(paths.map((one, k) => weights[k] * power(one)));
    return total > 0 && total < Infinity ? (decibels ? 10 * Math.log10(total) : Math.sqrt(total)) : null;
  };
  const curve = (/** @type {'db' | 'stdDb'} */ name) =>
    data.frequenciesHz.map((_, line) => level(one => fromDb(measuredOf(one)[name]?.[line])));
  const smooth = (/** @type {(one: Path, hz: number) => Complex} */ response) => ({
    at: (/** @type {number} */ hz) => level(one => powerOf(response(one, hz))),
    grid: (/** @type {Scale} */ view) => modelGrid(data, view),
  });
  const unit = units.size > 1 ? 'each channel’s mean' : [...units][0];
  return {
    unit: decibels ? `dB${unit ? ` re ${units.size > 1 ? '' : '1 '}${unit}` : ''}` : unit,
    measured: curve('db'),
    std: curve('stdDb'),
    model: hasInput(data) ? smooth((one, hz) => modelAt(data, one, hz)) : null,
    part: (/** @type {number} */ mode) => smooth((one, hz) => termAt(data.modes[mode], one, hz)),
  };
}

/**
 * @param {PlotData} data
 * @param {Look} look
 * @param {number} height
 * @returns {PaneSpec}
 */
export function magnitudePane(data, look, height) {
  const { unit, measured, std, model, part } = magnitudeOf(data, look);
  const parts = look.selected !== null ? [look.selected] : data.modes.length <= mostParts ? [...data.modes.keys()] : [];
  const name = look.selected === null ? 'Each mode' : `Mode ${look.selected + 1}`;
  /** @type {Line[]} */
  const lines = [
    { name: 'Uncertainty', colour: 'faint', style: 'faint', y: std },
    { name: 'Measured', colour: 'measured', style: 'wide', y: measured },
  ];
  if (model) {
    lines.push(
      { name: 'Model', colour: 'model', ...model },
      ...parts.map(mode => /** @type {Line} */ ({ name, colour: 'part', style: 'guide', ...part(mode) })));
  }
  if (std.every(value => value === null)) lines.shift();
  const title = look.path ? 'Magnitude' : 'RMS of all channels';
  return { title, unit, height, lines, marks: modeMarks(data, look.selected, true) };
}

/**
 * @param {PlotData} data
 * @param {Path} path
 * @param {number} height
 * @returns {PaneSpec}
 */
export function phasePane(data, path, height) {
  const degreesAt = (/** @type {number} */ hz) => degreesOf(modelAt(data, path, hz));
  const lowest = calmestPhaseWindow(data.frequenciesHz.map(degreesAt));
  const measured = data.outputs[path.output].measured[path.input].degrees.map(value => wrapped(value, lowest));
  return {
    title: 'Phase', unit: 'degrees', height, wrap: 270,
    range: { min: lowest, max: lowest + 360, interval: height < 80 ? 180 : 90 },
    lines: [
      { name: 'Measured', colour: 'measured', style: 'wide', y: measured },
      { name: 'Model', colour: 'model', at: hz => wrapped(degreesAt(hz), lowest), grid: view => modelGrid(data, view) },
    ],
  };
}

/**
 * Magnitude, phase and coherence. The summary over all channels has no phase.
 * @param {PlotData} data
 * @param {Look} look
 * @returns {PaneSpec[]}
 */
export function bodePanes(data, look) {
  if (!hasInput(data)) return [magnitudePane(data, look, 368)];
  const marks = modeMarks(data, look.selected, false);
  const outputs = look.path ? [data.outputs[look.path.output]] : data.outputs;
  const y = data.frequenciesHz.map((_, line) => mean(outputs.map(({ coherence }) => coherence[line] ?? 0)));
  return [
    magnitudePane(data, look, look.path ? 240 : 368),
    ...(look.path ? [{ ...phasePane(data, look.path, 94), marks }] : []),
    {
      title: 'Coherence', unit: '', height: 54, marks, range: { min: 0, max: 1, interval: 0.5 },
      lines: [{ name: outputs.length > 1 ? 'Mean of the outputs' : 'Measured', colour: 'accent', y }],
    },
  ];
}

/**
 * The spectrum of one output beside what the model does not explain.
 * @param {PlotData} data
 * @param {number} output
 * @param {number | null} selected
 * @returns {PaneSpec}
 */
export function residualPane(data, output, selected) {
  const { name, unit, outputDb, noiseDb, distortionDb = [], residualDb } = data.outputs[output];
  /** @type {Line[]} */
  const lines = [
    { name: 'Output', colour: 'measured', style: 'wide', y: outputDb },
    { name: 'Noise', colour: 'good', y: noiseDb },
    { name: 'Distortion', colour: 'part', y: distortionDb },
    { name: 'Residual', colour: 'model', y: residualDb },
  ];
  return {
    title: name, unit: unit ? `dB re 1 (${unit})²/Hz` : 'dB', height: 170,
    marks: modeMarks(data, selected, true), lines: lines.filter(line => line.y?.length),
  };
}

/**
 * @param {PlotData} data
 * @param {boolean} logarithmic
 * @param {PaneSpec[]} panes
 * @returns {PlotSpec}
 */
export function overFrequency(data, logarithmic, panes) {
  return { x: data.frequenciesHz, unit: 'Hz', logarithmic, panes };
}

/**
 * A logarithmic axis would crowd the modes at its end unless they spread over a decade or so.
 * @param {PlotData} data
 */
export function suitsLogAxis({ frequenciesHz, modes }) {
  return 10 * modes[0]?.frequencyHz < (frequenciesHz.at(-1) ?? 0);
}

/**
 * Where a plot first begins. The decades far below the lowest mode would take most of a logarithmic axis.
 * @param {PlotData} data
 */
export function openingHz(data) {
  return Math.max(data.frequenciesHz[0], suitsLogAxis(data) ? data.modes[0].frequencyHz / 10 : 0);
}

/**
 * What a chooser of channels offers: the summary, if there is more than one path, and then each path.
 * @param {PlotData} data
 * @returns {[string, Path | null][]}
 */
export function pathChoices(data) {
  /** @type {[string, Path | null][]} */
  const each = pathsOf(data).map(path => [nameOf(data, path), path]);
  return each.length > 1 ? [['All channels', null], ...each] : each;
}

/**
 * @param {PlotData} data
 * @param {number | null} selected
 * @param {boolean} numbered
 * @returns {Mark[]}
 */
export function modeMarks(data, selected, numbered) {
  return data.modes.map((mode, k) =>
    ({ x: mode.frequencyHz, label: numbered ? String(k + 1) : '', colour: k === selected ? 'accent' : undefined }));
}

/**
 * A structure's phase dwells at 0 and ±180°, so the window is cut at ±90°, on the side that it crosses less often.
 * @param {Curve} degrees
 */
function calmestPhaseWindow(degrees) {
  const crossings = (/** @type {number} */ lowest) => degrees.map(value => wrapped(value, lowest) ?? NaN)
    .filter((value, k, all) => Math.abs(value - all[k - 1]) > 180).length;
  return crossings(-90) < crossings(-270) ? -90 : -270;
}

/**
 * @param {number | null} degrees
 * @param {number} lowest
 */
function wrapped(degrees, lowest) {
  return degrees === null ? null : lowest + ((degrees - lowest + 720) % 360);
}

/** @param {number | null | undefined} db */
function fromDb(db) {
  return 10 ** ((db ?? -Infinity) / 10);
}

/** @param {number[]} values */
function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
