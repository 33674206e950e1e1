// Turns a record's samples into panes, with marks for what went wrong in them.

/** @import { Line, Mark, PaneSpec } from '../result/pane.js' */
/** @import { Channel, Overview, Run, Stretch } from './types.js' */

const colours = { input: 'part', reference: 'good', output: 'accent', unused: 'faint', time: 'faint' };

/**
 * A thinned stretch is drawn from each part's least value to its greatest, which fills the envelope.
 * @param {Stretch} stretch
 */
export function pointsOf({ places, values, highs }) {
  if (!highs) return { x: places, y: values };
  return {
    x: places.flatMap(at => [at, at]), y: values.flatMap((low, k) => (k % 2 ? [highs[k], low] : [low, highs[k]])),
  };
}

/**
 * @param {Channel} channel
 * @param {Stretch} stretch
 * @returns {Pick<PaneSpec, 'title' | 'unit' | 'lines' | 'digits'>}
 */
export function tracePane({ name, unit, role, clipping }, stretch) {
  const { x, y } = pointsOf(stretch);
  /** @type {Line[]} */
  const lines = [{ name: '', colour: colours[role], x, y }];
  if (clipping) {
    const isClipped = (/** @type {number} */ value) =>
      value <= (clipping.low ?? -Infinity) || value >= (clipping.high ?? Infinity);
    const clipped = y.map(value => (value !== null && isClipped(value) ? value : null));
    lines.push({ name: '', colour: 'danger', style: 'dots', x, y: clipped });
  }
  return { title: name, unit: unit ?? '', lines, digits: 5 };
}

/**
 * The wild samples and knocks that the fit found in one channel, and an early end.
 * @param {Run} run
 * @param {number} file its number from 1
 * @param {Overview} overview
 * @param {Channel} channel
 * @returns {Mark[]}
 */
export function marksOf({ result, identification }, file, overview, channel) {
  const record = identification.files?.indexOf(file) ?? file - 1;
  const output = result?.outputs.findIndex(({ name }) => name === channel.name) ?? -1;
  const accidents = (result?.accidents ?? [])
    .filter(accident => accident.record === record && output >= 0 && (accident.output ?? output) === output)
    .map(({ kind, timeSeconds }) => ({ x: timeSeconds, label: kind.replace('-', ' '), colour: 'caution' }));
  return [...(overview.earlyEnd ? [{ x: overview.end, label: 'aborted', colour: 'danger' }] : []), ...accidents];
}
