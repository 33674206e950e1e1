// How the points of a structure move in a mode.

/** @import { ComplexList, PlotData, Structure } from './data.js' */

/** @typedef {number[]} Vector */

/**
 * A point is displaced by real·cos θ − imaginary·sin θ, and by at most 1.
 * @typedef {object} Motion
 * @property {Vector[]} real by point; the phase is chosen so that this is the largest deflection
 * @property {Vector[]} imaginary
 * @property {Vector | null} axis the one direction in which all points move, if there is one
 * @property {boolean} isComplex whether the points pass through rest at visibly different times
 */

/** An out-of-phase part under this share of the largest motion cannot be seen. */
const leastComplex = 0.1;

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(p: number, a: Vector, q: number, b: Vector) => Vector} */
export const mix = (p, a, q, b) => [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]];

/** @param {Vector} a */
export const length = a => Math.sqrt(dot(a, a));

/**
 * A report that an earlier release stored has no structure, and gets its points along a line.
 * @param {PlotData} data
 * @returns {Structure}
 */
export function structureOf({ structure, points, outputs }) {
  const labels = points ?? outputs;
  return structure ?? {
    points: labels.map(({ name }, entry) => ({
      name, isMeasured: true, at: [entry / (labels.length - 1) - 0.5, 0, 0], shares: [{ entry, along: [0, 0, 1] }],
    })),
    lines: [[...labels.keys()]], faces: [], hasAxes: false, remarks: '',
  };
}

/**
 * @param {Structure} structure
 * @param {ComplexList} shape
 * @returns {Motion}
 */
export function motionOf({ points }, shape) {
  const [re, im] = [shape.real, shape.imaginary].map(values => points.map(({ shares }) =>
    shares.reduce((sum, { entry, along }) => mix(1, sum, values[entry], along), [0, 0, 0])));
  const total = (/** @type {Vector[]} */ a, /** @type {Vector[]} */ b) =>
    a.reduce((sum, vector, k) => sum + dot(vector, b[k]), 0);
  // Turning u back by half the angle of Σ u·u makes its real part as large as it can be.
  const turn = Math.atan2(2 * total(re, im), total(re, re) - total(im, im)) / 2;
  const largest = Math.max(...re.map((part, k) => Math.hypot(length(part), length(im[k])))) || 1;
  const [cos, sin] = [Math.cos(turn) / largest, Math.sin(turn) / largest];
  const real = re.map((part, k) => mix(cos, part, sin, im[k]));
  const imaginary = re.map((part, k) => mix(-sin, part, cos, im[k]));
  return { real, imaginary, axis: axisOf(points), isComplex: imaginary.some(part => length(part) > leastComplex) };
}

/** @param {Structure['points']} points */
function axisOf(points) {
  const units = points.flatMap(({ shares }) => shares.map(({ along }) => along)).filter(along => length(along) > 0.01)
    .map(along => mix(1 / length(along), along, 0, along));
  return units.length && units.every(unit => Math.abs(dot(unit, units[0])) > 0.99) ? units[0] : null;
}
