import { button } from '../result/controls.js';
import { element, find } from '../result/dom.js';
import { complain, get, latestOnly, on, reporting } from './api.js';
import { showComparison } from './compare.js';
import { deleteRun } from './deletion.js';
import { isBusy, runLabel, timeLabel, titleOf } from './labels.js';
import { inPageWords } from './wording.js';

/** @import { Run } from './types.js' */

const pageLength = 25;
const mostFrequencies = 6;
const typingMilliseconds = 200;
const view = find(document, '#history', HTMLElement);
const body = find(view, '#runs tbody', HTMLElement);
const search = find(view, '#search', HTMLInputElement);
const newer = find(view, '#newer', HTMLButtonElement);
const older = find(view, '#older', HTMLButtonElement);
const latest = latestOnly();

let skip = 0;
let typing = 0;

/** @type {Run[]} */
let ticked = [];

/** Tells when a compared run has been identified again or deleted. */
let compared = '';

on(newer, 'click', () => turnTo(skip - pageLength));
on(older, 'click', () => turnTo(skip + pageLength));
search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(() => turnTo(0).catch(complain), typingMilliseconds);
});

/** @param {number} runs */
function turnTo(runs) {
  skip = Math.max(0, runs);
  return showHistory();
}

/** @returns {Promise<void>} */
export async function showHistory() {
  /** @type {{ runs: Run[], total: number } | null} */
  const list = await latest(get(`runs?skip=${skip}&take=${pageLength}&search=${encodeURIComponent(search.value)}`));
  if (!list) return;
  if (skip > 0 && list.runs.length === 0) return turnTo(skip - pageLength);
  const focused = body.contains(document.activeElement) && document.activeElement?.id;
  const nothing = search.value.trim()
    ? 'No run holds those words.'
    : 'No runs yet. Start one on the Bench, or import a file.';
  body.replaceChildren(...list.runs.map(row));
  if (list.total === 0) body.append(element('tr', {}, element('td', { colspan: 6, class: 'empty' }, nothing)));
  if (focused) document.getElementById(focused)?.focus();
  newer.hidden = skip === 0;
  older.hidden = skip + pageLength >= list.total;
  await compare();
}

/** @param {Run} run */
function row(run) {
  const frequencies = run.frequenciesHz ?? [];
  const more = frequencies.length > mostFrequencies ? ` and ${frequencies.length - mostFrequencies} more` : '';
  const { addedModesHz, struckModesHz } = run.identification;
  const trouble = run.damage ?? run.cause ?? run.error ?? run.seriousWarnings?.[0];
  /** @type {HTMLInputElement} */
  const box = element('input', {
    id: `tick-${run.id}`, type: 'checkbox', 'aria-label': `Compare ${titleOf(run)}`, disabled: !run.frequenciesHz,
    checked: ticked.some(other => other.id === run.id), change: () => tick(run, box.checked).catch(complain),
  });
  return element('tr', {},
    element('td', {}, box),
    element('td', {}, element('a', { id: `open-${run.id}`, href: `#/runs/${run.id}` }, titleOf(run)),
      element('small', { class: 'flagged' }, inPageWords(trouble ?? '')), element('small', {}, run.notes)),
    element('td', {}, timeLabel(run.startedAt)),
    element('td', {}, runLabel(run)),
    element('td', {}, frequencies.slice(0, mostFrequencies).map(hz => hz.toPrecision(5)).join(' · ') + more,
      element('small', {}, addedModesHz?.length || struckModesHz?.length ? 'edited by hand' : '')),
    element('td', {}, button('Delete', reporting(() => deleteRun(run)),
      { id: `delete-${run.id}`, class: 'quiet', 'aria-label': `Delete ${titleOf(run)}`, disabled: isBusy(run) })));
}

/**
 * @param {Run} run
 * @param {boolean} wanted
 */
async function tick(run, wanted) {
  ticked = [...ticked.filter(other => other.id !== run.id), ...(wanted ? [run] : [])].slice(-2);
  body.querySelectorAll('input').forEach(box => (box.checked = ticked.some(other => box.id === `tick-${other.id}`)));
  await compare();
}

async function compare() {
  const asked = ticked;
  const runs =
    (await Promise.all(asked.map(run => get(`runs/${run.id}`).catch(() => null)))).filter(run => run?.result);
  const stamp = String(runs.map(run => `${run.id} ${run.name} ${run.result.identifySeconds}`));
  if (asked !== ticked) return;
  if (runs.length < ticked.length) ticked = runs;
  if (stamp === compared) return;
  compared = stamp;
  await showComparison(runs);
}
