// The numbers behind a result's plots, as Reports/PlotData.cs writes them. A null is a gap in a curve. Stored reports
// of version 1 lack the optional fields, and hold the model only at the measured frequencies.
import { find } from './dom.js';

/** @typedef {(number | null)[]} Curve */
/** @typedef {{ db: Curve, degrees: Curve, stdDb?: Curve }} Polar */
/** @typedef {{ real: number[], imaginary: number[] }} ComplexList */
/** @typedef {{ name: string, unit: string | null }} Label */

/**
 * @typedef {object} Spectra
 * @property {number} [fitPercent] ambient motion has none
 * @property {Curve} coherence
 * @property {Curve} outputDb
 * @property {Curve} residualDb
 * @property {Curve} noiseDb empty unless the input is periodic
 * @property {Curve} [distortionDb] likewise
 * @property {Polar[]} measured by input
 * @property {Polar[]} [modelled] by input, in version 1 only
 * @property {number[]} [feedThrough] by input
 * @property {number} [delaySeconds]
 */

/**
 * One partial fraction r / (p − λ), with its conjugate unless λ is real.
 * @typedef {object} Term
 * @property {number[]} pole the real and imaginary parts of λ, in rad/s
 * @property {ComplexList[]} residues by output, then input
 */

/** @typedef {{ entry: number, along: number[] }} Share */

/** @typedef {Term & { frequencyHz: number, dampingRatio: number, shape: ComplexList }} Mode */

/**
 * What a picture of the shapes is made of. A point moves by the sum of its shares, each times an entry of the shape.
 * @typedef {object} Structure
 * @property {{ name: string, isMeasured: boolean, at: number[], shares: Share[] }[]} points
 * @property {number[][]} lines
 * @property {number[][]} faces
 * @property {boolean} hasAxes whether the points have their real places
 * @property {string} remarks
 */

/**
 * @typedef {object} PlotData
 * @property {number[]} frequenciesHz
 * @property {Label[]} inputs
 * @property {(Label & Spectra)[]} outputs
 * @property {Label[]} [points] what each entry of a shape is; by default, an output
 * @property {Structure} [structure]
 * @property {Mode[]} modes
 * @property {number[]} [doubtfulHz]
 * @property {Term[]} [terms] the whole model
 */

/** @typedef {{ output: number, input: number }} Path */

/**
 * @param {ParentNode} article
 * @returns {PlotData}
 */
export function dataOf(article) {
  return JSON.parse(find(article, 'script', HTMLScriptElement).text);
}

/**
 * With no input there are no responses and no model of them, and each output's spectrum is shown in their place.
 * @param {PlotData} data
 */
export function hasInput(data) {
  return data.inputs.length > 0;
}

/**
 * Every pair of an output and an input, or every output if there is no input.
 * @param {PlotData} data
 * @returns {Path[]}
 */
export function pathsOf(data) {
  if (!hasInput(data)) return data.outputs.map((_, output) => ({ output, input: 0 }));
  return data.outputs.flatMap(({ measured }, output) => measured.map((_, input) => ({ output, input })));
}

/**
 * @param {PlotData} data
 * @param {Path} path
 */
export function nameOf(data, { output, input }) {
  return hasInput(data) ? `${data.outputs[output].name} / ${data.inputs[input].name}` : data.outputs[output].name;
}

/**
 * The unit of a response; empty if a channel has none.
 * @param {PlotData} data
 * @param {Path} path
 */
export function unitOf(data, { output, input }) {
  const units = [data.outputs[output].unit, hasInput(data) ? data.inputs[input].unit : '√Hz'];
  return units.every(Boolean) ? units.map(unit => (/[/ ]/.test(unit ?? '') ? `(${unit})` : unit)).join('/') : '';
}
