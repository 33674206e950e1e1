// A mode's frequency and damping against time or against its amplitude, with their error bars.
import { chooser } from './controls.js';
import { element, find, significant } from './dom.js';
import { Plot } from './plot.js';

/** @import { Line } from './pane.js' */
/** @import { PlotSpec } from './plot.js' */

/**
 * @typedef {object} TrackPoint
 * @property {number} frequencyHz
 * @property {number} frequencyStdHz
 * @property {number} dampingRatio
 * @property {number} dampingStd
 * @property {number} [timeSeconds]
 * @property {number} [amplitude]
 * @property {boolean} [changed] whether it differs from the mode at the lowest levels
 */
/** @typedef {{ points: TrackPoint[], amplitudeOf?: { name: string, unit?: string } }} Track */

/** The room beside the first and the last point, as a share of their distance. */
const padding = 0.04;

/**
 * Draws the tracks that Reports/ProcedureSection.cs laid out, one at a time.
 * @param {HTMLElement} card
 */
export function drawTracks(card) {
  /** @type {{ levels?: { modes: Track[] }, drift?: Track[] }} */
  const { levels, drift } = JSON.parse(card.dataset.tracks ?? '{}');
  const tracks = levels?.modes ?? drift ?? [];
  const note = element('p');
  const plot = new Plot(card, levels ? 'The mode against its amplitude' : 'The mode against time');
  const show = (/** @type {number} */ k) => {
    const { points, amplitudeOf: at } = tracks[k];
    note.textContent = at ? `the amplitude is the mode’s own at ${at.name}${at.unit ? `, in ${at.unit}` : ''}` : '';
    plot.show(trackPlot(points, 150));
  };
  const modes = chooser('Mode at', tracks.map(({ points }) => `${significant(points[0].frequencyHz)} Hz`), show);
  find(card, 'header', HTMLElement).append(note, modes.label);
  const travels = tracks.map(({ points }) => travelOf(points));
  show(modes.select.selectedIndex = travels.indexOf(Math.max(...travels)));
}

/**
 * How far a mode moves beyond its error bars, in half-widths.
 * @param {TrackPoint[]} points
 */
export function travelOf(points) {
  const sigmas = 3;
  const [{ frequencyHz, dampingRatio }] = points;
  const highest = Math.max(...points.map(point => point.frequencyHz - sigmas * point.frequencyStdHz));
  const lowest = Math.min(...points.map(point => point.frequencyHz + sigmas * point.frequencyStdHz));
  return (highest - lowest) / Math.abs(frequencyHz * dampingRatio);
}

/**
 * @param {TrackPoint[]} unordered
 * @param {number} height of each pane
 * @returns {PlotSpec}
 */
export function trackPlot(unordered, height) {
  const placeOf = (/** @type {TrackPoint} */ point) => point.amplitude ?? point.timeSeconds ?? 0;
  const points = [...unordered].sort((a, b) => placeOf(a) - placeOf(b));
  const [x, isLevels] = [points.map(placeOf), points[0].amplitude !== undefined];
  const [low, high] = [x[0], x[x.length - 1]];
  const [factor, margin] = [Math.max((high / low) ** padding, 1.05), padding * (high - low || 1)];

  /**
   * @param {(point: TrackPoint) => number[]} read gives the value and its error bar
   * @returns {Line[]}
   */
  const lines = read => {
    const errors = points.map(point => read(point)[1]);
    const y = (/** @type {boolean} */ changed) =>
      points.map(point => (Boolean(point.changed) === changed ? read(point)[0] : null));
    return isLevels
      ? [
        { name: 'Linear', colour: 'accent', style: 'points', y: y(false), errors },
        { name: 'Changed', colour: 'danger', style: 'points', y: y(true), errors },
      ]
      : [{ name: 'Estimate', colour: 'accent', style: 'dots', y: y(false), errors }];
  };
  return {
    x,
    unit: isLevels ? 'amplitude' : 's',
    logarithmic: isLevels,
    extent: isLevels ? [low / factor, high * factor] : [low - margin, high + margin],
    panes: [
      { title: 'Frequency', unit: 'Hz', height, digits: 7, lines: lines(one => [one.frequencyHz, one.frequencyStdHz]) },
      { title: 'Damping', unit: '%', height, lines: lines(one => [100 * one.dampingRatio, 100 * one.dampingStd]) },
    ],
  };
}
