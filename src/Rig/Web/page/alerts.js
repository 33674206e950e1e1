import { button } from '../result/controls.js';
import { element, find } from '../result/dom.js';
import { reporting, send } from './api.js';
import { timeLabel } from './labels.js';
import { inPageWords } from './wording.js';

/** @import { Status } from './types.js' */

const banner = find(document, '#problem', HTMLElement);
let shown = '';

/**
 * Shows what went wrong, newest first, until the daemon is told to drop it.
 * @param {Status} status
 */
export function showAlerts({ alerts, rigProblem, resumable }) {
  // A screen reader speaks on every change, and a new button would lose a press that had begun.
  const stamp = JSON.stringify([alerts, rigProblem, resumable]);
  if (stamp === shown) return;
  shown = stamp;
  const rows = alerts.map(({ id, at, message, run }) => element('p', {},
    element('span', {}, inPageWords(message), ' ', element('small', {}, timeLabel(at))),
    run ? element('a', { href: `#/runs/${run}` }, 'Open the run') : '',
    id === 'schedule' && resumable ? action('Resume schedule', () => send('POST', 'monitor/resume')) : '',
    action('Dismiss', () => send('DELETE', `alerts/${encodeURIComponent(id)}`))));
  const isTold = !rigProblem || alerts.some(alert => alert.message.includes(rigProblem));
  banner.replaceChildren(...(isTold ? [] : [element('p', {}, element('span', {}, rigProblem))]), ...rows.reverse());
}

/**
 * @param {string} text
 * @param {() => Promise<unknown>} request
 */
function action(text, request) {
  return button(text, reporting(request), { class: 'quiet' });
}
