import { find } from '../result/dom.js';
import { complain, messageOf, on, send } from './api.js';

/** @import { LiveRun, Status } from './types.js' */

const line = find(document, '#status', HTMLElement);
const stopButton = find(document, '#stop', HTMLButtonElement);
const progress = find(document, '#progress', HTMLProgressElement);

/** Whether the rig may be moving, as far as the page can know. */
let mayMove = true;

// Stop is never disabled: what the page believes about the rig may be out of date.
on(stopButton, 'click', () => stop('stop'));

// In a field or a question Esc means "never mind", so there it stops only a rig that may be moving.
addEventListener('keydown', ({ key, repeat, target }) => {
  const isTaken = target instanceof Element && target.closest('input:not([type=checkbox]), textarea, select, dialog');
  if (key === 'Escape' && !repeat && (mayMove || !isTaken)) stop('stop?by=key');
});

/** @param {string} route */
function stop(route) {
  return send('POST', route).catch(error => complain(`Stop did not reach the rig. ${messageOf(error)}`));
}

/** @param {Status | null} status */
export function showBar(status) {
  const [text, lamp] = describe(status);
  // A screen reader speaks on every change.
  if (line.textContent !== text) line.textContent = text;
  line.className = lamp;
  stopButton.classList.toggle('armed', Boolean(status?.capture ?? status?.monitor));
  const live = status?.capture?.live;
  progress.value = progressOf(status?.capture?.run) ?? (live ? live.seconds / live.totalSeconds : 0);
  mayMove = !status || Boolean(status.capture);
}

/**
 * For a run whose length is not that of its present capture.
 * @param {LiveRun} [run]
 */
function progressOf(run) {
  if (!run?.hammer) return run?.mostSeconds ? run.seconds / run.mostSeconds : null;
  const { points, hitsEach } = run.hammer;
  return points.reduce((sum, { hits, skipped }) => sum + (skipped ? hitsEach : hits), 0) / (hitsEach * points.length);
}

/** @param {Status | null} status */
function describe(status) {
  if (!status) return ['No link to the daemon; the rig may still be running', 'failed'];
  if (status.capture) return [(status.capture.live && status.capture.run?.activity) || 'Starting the rig', 'capturing'];
  if (status.identifying) return [`Identifying: ${status.identifying.step}`, 'identifying'];
  if (status.monitor?.flaggedModes) return ['Monitoring: a mode has changed', 'shifted'];
  const nextAt = status.monitor && new Date(status.monitor.nextAt).toLocaleTimeString();
  if (nextAt) return [`Monitoring; next run at ${nextAt}`, 'capturing'];
  if (status.rigProblem) return ['Rig not reached', 'failed'];
  return status.problem ? ['Needs attention', 'failed'] : ['Ready', 'done'];
}
