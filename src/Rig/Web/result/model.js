// The model as a function of frequency, so that it is smooth at any zoom.
import { nearest } from './scale.js';

/** @import { Path, PlotData, Term } from './data.js' */
/** @import { Scale } from './scale.js' */

/** @typedef {[number, number]} Complex */

/** About one point for each pixel of a wide plot. */
const evenPoints = 700;

/** The points that go round each pole's circle in the complex plane, however narrow its peak. */
const pointsPerPole = 96;

/**
 * The frequencies at which to draw the model in a view.
 * @param {PlotData} data
 * @param {Scale} view
 */
export function modelGrid(data, view) {
  if (!data.terms) return data.frequenciesHz;
  const even = Array.from({ length: evenPoints + 1 }, (_, k) => view.value(k / evenPoints));
  const peaks = data.terms.flatMap(({ pole: [decay, turn] }) => Array.from({ length: pointsPerPole - 1 }, (_, k) =>
    (turn + decay * Math.tan(Math.PI * ((k + 1) / pointsPerPole - 0.5))) / (2 * Math.PI)));
  return [...even, ...peaks.filter(hz => hz > view.low && hz < view.high)].sort((a, b) => a - b);
}

/**
 * @param {Term} term
 * @param {Path} path
 * @param {number} hz
 * @returns {Complex}
 */
export function termAt({ pole: [decay, turn], residues }, { output, input }, hz) {
  const omega = 2 * Math.PI * hz;
  const [real, imaginary] = [residues[output].real[input], residues[output].imaginary[input]];
  const own = quotient(real, imaginary, -decay, omega - turn);
  const twin = turn > 0 ? quotient(real, -imaginary, -decay, omega + turn) : [0, 0];
  return [own[0] + twin[0], own[1] + twin[1]];
}

/**
 * @param {PlotData} data
 * @param {Path} path
 * @param {number} hz
 * @returns {Complex}
 */
export function modelAt(data, path, hz) {
  const { feedThrough, delaySeconds = 0, modelled } = data.outputs[path.output];
  if (modelled) {
    const line = nearest(data.frequenciesHz, hz);
    return fromPolar(modelled[path.input].db[line], modelled[path.input].degrees[line]);
  }
  let [real, imaginary] = [feedThrough?.[path.input] ?? 0, 0];
  for (const term of data.terms ?? []) {
    const part = termAt(term, path, hz);
    real += part[0];
    imaginary += part[1];
  }
  const lag = 2 * Math.PI * hz * delaySeconds;
  return quotient(real, imaginary, Math.cos(lag), Math.sin(lag));
}

/**
 * @param {number | null} db
 * @param {number | null} degrees
 * @returns {Complex}
 */
export function fromPolar(db, degrees) {
  const [size, angle] = [10 ** ((db ?? NaN) / 20), ((degrees ?? NaN) * Math.PI) / 180];
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

/** @param {Complex} value */
export function powerOf([real, imaginary]) {
  return real * real + imaginary * imaginary;
}

/** @param {Complex} value */
export function degreesOf([real, imaginary]) {
  return real || imaginary ? (180 / Math.PI) * Math.atan2(imaginary, real) : null;
}

/**
 * (a + ib) / (c + id)
 * @param {number} a
 * @param {number} b
 * @param {number} c
 * @param {number} d
 * @returns {Complex}
 */
function quotient(a, b, c, d) {
  const size = c * c + d * d;
  return [(a * c + b * d) / size, (b * c - a * d) / size];
}
