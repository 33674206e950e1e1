// Leads the person with the hammer from point to point.
import { element, find } from '../result/dom.js';
import { on, reporting, send } from './api.js';
import { inPageWords } from './wording.js';

/** @import { Hammer, Status } from './types.js' */

const card = find(document, '#guide', HTMLElement);
const cue = find(card, '#cue', HTMLElement);
const verdict = find(card, '#verdict', HTMLElement);
const list = find(card, 'ul', HTMLElement);
const skip = find(card, '[value=skip]', HTMLButtonElement);

let id = '';
let listed = '';

on(skip, 'click', () => order({ action: 'skip' }));
on(find(card, '[value=finish]', HTMLButtonElement), 'click', () => order({ action: 'finish' }));

/** @param {{ action: string, point?: string }} wanted */
function order(wanted) {
  return send('POST', `runs/${id}/hammer`, wanted);
}

/** @param {Status | null} status */
export function followHammer(status) {
  const hammer = status?.capture?.run?.hammer;
  card.hidden = !hammer;
  if (!status?.capture || !hammer) return;
  id = status.capture.id;
  say(cue, cueOf(hammer), hammer.phase);
  say(verdict, inPageWords(hammer.lastHit ?? ''), hammer.lastHitGood === false ? 'error' : '');
  skip.disabled = hammer.phase === 'review';
  const done = hammer.points.filter(point => point.hits >= hammer.hitsEach).length;
  find(card, 'header p', HTMLElement).textContent = `${done} of ${hammer.points.length} points done`;
  listPoints(hammer);
}

/**
 * A screen reader speaks on every change, so the same words are not written twice.
 * @param {HTMLElement} line
 * @param {string} text
 * @param {string} look
 */
function say(line, text, look) {
  if (line.textContent !== text) line.textContent = text;
  line.className = look;
}

/** @param {Hammer} hammer */
function cueOf({ phase, point, points, hitsEach }) {
  const count = `${(points.find(({ name }) => name === point)?.hits ?? 0) + 1} of ${hitsEach}`;
  if (phase === 'armed') return `Hit point ${point} now (${count})`;
  if (phase === 'recording') return 'Recording. Keep still.';
  return phase === 'review' ? 'Every point is done. Redo one, or finish.' : `Get ready at point ${point}`;
}

/**
 * The rows are kept and only their words change, so that a button is never replaced under a finger.
 * @param {Hammer} hammer
 */
function listPoints({ points, point, hitsEach }) {
  if (listed !== id) list.replaceChildren(...points.map(({ name }) => row(name)));
  listed = id;
  points.forEach(({ name, hits, skipped }, k) => {
    const item = list.children[k];
    item.ariaCurrent = name === point ? 'step' : null;
    find(item, 'small', HTMLElement).textContent = `${hits} of ${hitsEach}${skipped ? ', skipped' : ''}`;
    find(item, 'button', HTMLButtonElement).disabled = hits === 0 && !skipped;
  });
}

/** @param {string} point */
function row(point) {
  const click = reporting(() => order({ action: 'redo', point }));
  const redo =
    element('button', { type: 'button', class: 'quiet', 'aria-label': `Redo point ${point}`, click }, 'Redo');
  return element('li', {}, element('strong', {}, point), element('small'), redo);
}
