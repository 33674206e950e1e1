// The modes of the run that is going on, and one of them against time.
import { chooser } from '../result/controls.js';
import { element, find, significant } from '../result/dom.js';
import { Plot } from '../result/plot.js';
import { trackPlot, travelOf } from '../result/tracks.js';

/** @import { TrackPoint } from '../result/tracks.js' */
/** @import { Estimate, LiveRun, Status } from './types.js' */

/** A mode is the one of the update before that lies within this share of its frequency. */
const sameMode = 0.03;

/** When a track has more points than this, every other one is dropped. */
const mostPoints = 160;

/** The bar beside a mode runs over these many decades of error, down from 100 %. */
const barDecades = 4;

const card = find(document, '#live-modes', HTMLElement);
const table = find(card, '.scroll', HTMLElement);
const trackCard = find(card, '#live-track', HTMLElement);
const plot = new Plot(trackCard, 'The mode against time');

/** @type {TrackPoint[][]} one for each mode on show */
let tracks = [];

/** @type {TrackPoint[] | null} the track that the user chose */
let chosen = null;
let picker = chooser('Plot mode', [], () => {});
let [shownRun, shownModes] = ['', ''];

/** @param {Status | null} status */
export function followModes(status) {
  const run = status?.capture?.run;
  card.hidden = !run;
  if (!status?.capture || !run) return;
  if (status.capture.id !== shownRun) [shownRun, shownModes, tracks, chosen] = [status.capture.id, '', [], null];
  find(card, 'header p', HTMLElement).textContent = describe(run);
  const modes = JSON.stringify(run.modes);
  if (modes === shownModes) return;
  shownModes = modes;
  const free = new Set(tracks);
  tracks = run.modes.map(mode => extended(free, { ...mode, timeSeconds: run.seconds }));
  table.hidden = run.modes.length === 0;
  find(card, '.empty', HTMLElement).hidden = !table.hidden;
  find(table, 'tbody', HTMLElement).replaceChildren(...run.modes.map((mode, k) => row(mode, k, run.precision)));
  trackCard.hidden = table.hidden || Boolean(run.hammer);
  if (!trackCard.hidden && card.offsetParent) drawTrack(run);
}

/** @param {LiveRun} run */
function describe({ seconds, mostSeconds, precision, forgetSeconds, hammer }) {
  if (hammer) return 'from the last point that was hit; ± is one standard deviation';
  const source = precision && mostSeconds
    ? `${seconds.toFixed(1)} of at most ${significant(mostSeconds)} s, aiming at ${significant(100 * precision)} %; `
    : forgetSeconds ? `from the last ${significant(forgetSeconds)} s; ` : '';
  return `${source}± is one standard deviation`;
}

/**
 * The track that a point belongs to, with the point added.
 * @param {Set<TrackPoint[]>} free the tracks that no mode of this update has taken yet
 * @param {TrackPoint} point
 */
function extended(free, point) {
  const distance = (/** @type {TrackPoint[]} */ track) =>
    Math.abs(track[track.length - 1].frequencyHz / point.frequencyHz - 1);
  const [track = []] = [...free].filter(one => distance(one) < sameMode).sort((a, b) => distance(a) - distance(b));
  free.delete(track);
  if (track.length >= mostPoints) {
    const gap = 2 * ((point.timeSeconds ?? 0) - (track[0].timeSeconds ?? 0)) / mostPoints;
    const slot = (/** @type {number} */ k) => Math.floor((track[k]?.timeSeconds ?? -Infinity) / gap);
    track.splice(0, track.length, ...track.filter((_, k) => slot(k) !== slot(k - 1)));
  }
  track.push(point);
  return track;
}

/**
 * @param {Estimate} mode
 * @param {number} index
 * @param {number} [precision]
 */
function row({ frequencyHz, frequencyStdHz, dampingRatio, dampingStd }, index, precision) {
  const error = dampingStd / Math.abs(dampingRatio);
  const length = (/** @type {number} */ share) => 1 + Math.log10(share) / barDecades;
  const limits = { low: precision ? length(precision) : 1, high: 1, optimum: 0 };
  return element('tr', {},
    element('th', { scope: 'row' }, String(index + 1)),
    ...withBar(frequencyHz, frequencyStdHz),
    ...withBar(100 * dampingRatio, 100 * dampingStd),
    element('td', { class: 'number' }, `${significant(100 * error, 2)} %`),
    element('td', {},
      element('meter', { value: length(error), ...limits, 'aria-label': `Error of mode ${index + 1}` })));
}

/**
 * Two digits of an error bar, and its value to the same place.
 * @param {number} value
 * @param {number} std
 */
function withBar(value, std) {
  const places = Math.min(Math.max(1 - Math.floor(Math.log10(Number(std.toPrecision(2)))), 0), 9);
  return [
    element('td', { class: 'value' }, value.toFixed(places)),
    element('td', { class: 'std' }, `± ${std.toFixed(places)}`),
  ];
}

/** @param {LiveRun} run */
function drawTrack(run) {
  if (picker.select.length !== tracks.length) {
    picker = chooser(
      'Plot mode', tracks.map((_, k) => String(k + 1)), k => plot.show(trackPlot(chosen = tracks[k], 80)));
    find(trackCard, '.controls', HTMLElement).replaceChildren(picker.label);
  }
  // Until the user chooses, the mode on show is the one that drifts most, or the least certain.
  const interests = run.modes.map((mode, k) =>
    (run.forgetSeconds ? travelOf(tracks[k]) : mode.dampingStd / Math.abs(mode.dampingRatio)));
  const shown = chosen && tracks.includes(chosen) ? tracks.indexOf(chosen) : interests.indexOf(Math.max(...interests));
  if (document.activeElement !== picker.select) picker.select.selectedIndex = shown;
  plot.show(trackPlot(tracks[picker.select.selectedIndex] ?? tracks[0], 80));
}
