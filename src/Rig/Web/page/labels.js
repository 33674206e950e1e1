import { element } from '../result/dom.js';

/** @import { Run } from './types.js' */

/** @param {Run} run */
export function titleOf(run) {
  const more = run.moreUploads?.length ? ` and ${run.moreUploads.length} more` : '';
  return run.name || (run.upload ? run.upload + more : `Run ${run.id}`);
}

/** @param {string} instant */
export function timeLabel(instant) {
  const text = new Date(instant).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
  return element('time', { datetime: instant }, text);
}

/**
 * A word beside a coloured lamp.
 * @param {string} word a run's state or a mode's verdict
 */
export function stateLabel(word) {
  return element('span', { class: `state ${word}` }, word[0].toUpperCase() + word.slice(1));
}

/**
 * A run that finished with a serious warning is not shown as done.
 * @param {Run} run
 */
export function runLabel(run) {
  return stateLabel(run.state === 'done' && run.seriousWarnings ? 'suspect' : run.state);
}

/** @param {Run} run */
export function isBusy(run) {
  return run.state === 'capturing' || run.state === 'identifying';
}
