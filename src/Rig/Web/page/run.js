import { element, find, significant } from '../result/dom.js';
import { ResultView } from '../result/result.js';
import { call, get, latestOnly, on, Refusal } from './api.js';
import { deleteRun } from './deletion.js';
import { offerEdits } from './edits.js';
import { writeField } from './fields.js';
import { showFiles } from './files.js';
import { showGeometry } from './geometry.js';
import { followSettings, form, offerRemedy } from './identify.js';
import { isBusy, runLabel, timeLabel, titleOf } from './labels.js';
import { showRecord } from './record.js';
import { inPageWords } from './wording.js';

/** @import { Run } from './types.js' */

const view = find(document, '#run', HTMLElement);
const result = find(view, '#result', HTMLElement);
const useZoom = find(form, '#use-zoom', HTMLButtonElement);
const runAgain = find(view, '#run-again', HTMLButtonElement);
const deleteButton = find(view, '#delete', HTMLButtonElement);
const tabs = [...form.querySelectorAll('a')];
const latest = latestOnly();

/** @type {Run | null} */
let shown = null;

/** Tells one result from the next, so that a refresh does not undo what the user chose in the plots. */
let shownResult = '';

/** @type {ResultView | null} */
let plots = null;

useZoom.addEventListener('click', () => {
  const zoom = plots?.response.view;
  writeField(form, 'bandHz', zoom && [zoom.low, zoom.high].map(hz => significant(hz)));
});
runAgain.addEventListener('click', () => (location.hash = `#/bench/${shown?.id}`));
on(deleteButton, 'click', async () => shown && deleteRun(shown, () => (location.hash = '#/history')));

/**
 * @param {string} id
 * @param {string} part the tab that was asked for, if any
 */
export async function showRun(id, part) {
  view.classList.toggle('loading', id !== shown?.id);
  /** @type {Run | null} */
  const run = await latest(get(`runs/${encodeURIComponent(id)}`)).catch(error => {
    if (error instanceof Refusal && error.status === 404) location.replace('#/history');
    throw error;
  });
  if (!run) return;
  const isNewError = run.id !== shown?.id || run.error !== shown.error;
  shown = run;
  view.classList.remove('loading');
  followSettings(run);
  if (isNewError) offerRemedy(run.error ?? '');
  describe(run);
  showFiles(run);
  showGeometry(run);
  const tab = tabs.some(link => link.dataset.tab === part) ? part : usualTab(run);
  showTab(run, tab);
  if (tab === 'record') await showRecord(run);
  if (tab === 'result') await showResult(run);
}

/**
 * With no result to show, the samples say most about what happened.
 * @param {Run} run
 */
function usualTab(run) {
  return run.state === 'imported' || (!run.result && !isBusy(run) && run.files.length > 0) ? 'record' : 'result';
}

/**
 * @param {Run} run
 * @param {string} tab
 */
function showTab(run, tab) {
  for (const link of tabs) {
    link.href = `#/runs/${run.id}/${link.dataset.tab}`;
    link.ariaCurrent = link.dataset.tab === tab ? 'page' : null;
    find(view, `[data-panel=${link.dataset.tab}]`, HTMLElement).hidden = link.dataset.tab !== tab;
  }
  useZoom.hidden = tab !== 'result';
}

/** @param {Run} run */
function describe(run) {
  find(view, '.title h1', HTMLElement).textContent = titleOf(run);
  const remarks = [run.result?.edits && 'edited by hand', run.notes].filter(Boolean).map(text => ` · ${text}`);
  find(view, '.title p', HTMLElement).replaceChildren(runLabel(run), ' · ', timeLabel(run.startedAt), ...remarks);
  const isOld = run.result && (run.error || run.state === 'imported');
  const problems = [run.damage, run.cause, run.error, isOld && 'The modes are from the identification before.']
    .flatMap(text => text || []);
  const card = find(view, '#run-problems', HTMLElement);
  card.hidden = problems.length === 0;
  card.replaceChildren(...problems.map(text => element('p', {}, inPageWords(text))));
  runAgain.hidden = !run.files.includes('record.rig');
  deleteButton.disabled = isBusy(run);
}

/** @param {Run} run */
async function showResult(run) {
  const isSameRun = shownResult.startsWith(`${run.id} `);
  const isRefitting = run.state === 'identifying' && Boolean(run.result);
  result.classList.toggle('stale', isRefitting);
  result.inert = isRefitting;
  const stamp = `${run.id} ${run.result?.identifySeconds ?? run.state}`;
  if (stamp === shownResult || (isRefitting && isSameRun)) return;
  if (!isSameRun) result.replaceChildren();
  const hasView = run.files.includes('report.html');
  const markup = hasView ? await latest(call(`runs/${run.id}/view`).then(answer => answer.text())) : '';
  if (markup === null) return;
  shownResult = stamp;
  // The daemon escaped every name in this markup, and the page's policy runs no inline script.
  result.innerHTML = markup;
  result.querySelectorAll('.warnings li, .facts dd, .findings > p')
    .forEach(text => text.replaceChildren(inPageWords(text.textContent ?? '')));
  plots = markup ? new ResultView(result, isSameRun ? plots : null) : null;
  useZoom.disabled = !plots;
  if (plots) offerEdits(result, plots, run.result?.edits);
  else result.append(element('p', { class: 'card empty' }, whyNoResult(run)));
}

/** @param {Run} run */
function whyNoResult(run) {
  if (run.state === 'capturing') return 'The rig is running. The Bench view shows it live.';
  if (run.state === 'identifying') return 'Identifying…';
  if (run.error) return 'There is no result. If a setting can mend this, give it and press Identify.';
  return run.files.length ? 'There is no result yet. Press Identify to fit the samples.' : 'Nothing was recorded.';
}
