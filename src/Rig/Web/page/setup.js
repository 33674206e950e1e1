import { find, significant } from '../result/dom.js';
import { complain, get, latestOnly, on, Refusal, send } from './api.js';
import { fieldNames, readField, textOf, writeField } from './fields.js';
import { titleOf } from './labels.js';
import { recall, remember } from './memory.js';
import { drawPreview } from './preview.js';
import { belongsTo, tests } from './tests.js';
import { showFormError } from './wording.js';

/** @import { Settings, Status } from './types.js' */

/** @typedef {Record<string, Record<string, unknown>>} Tables */
/** @typedef {{ title: string, tables: Tables }} Earlier */

/** Two ways to say one thing. Giving either takes the place of the other. */
const alternatives = /** @type {Record<string, string | undefined>} */ (
  { rate_hz: 'period_s', band_hz: 'tones_hz', tones_hz: 'band_hz' });

/** What the config says of these must not linger in a test that refuses them. */
const exclusive = ['procedure.forget_s', 'procedure.check_aliasing', 'excitation.tones_hz'];

const typingMilliseconds = 250;
const form = find(document, '#setup', HTMLFormElement);
const startButton = find(form, '#start', HTMLButtonElement);
const precisionButton = find(form, '#start-precision', HTMLButtonElement);
const about = find(document, '#about', HTMLElement);
const errorLine = find(form, '#setup-error', HTMLElement);
const card = find(document, '#preview', HTMLElement);
const changed = find(form, '#changed', HTMLElement);
const settingNames = fieldNames(form).filter(name => name.includes('.'));
const latest = latestOnly();

/** The settings that the user touched. Only these are sent, so the others follow the config and its defaults. */
const touched = new Set();

/** @type {Earlier | null} the earlier run whose settings lie under the touched ones */
let inherited = null;

/** @type {Settings | null} */
let config = null;
let capturing = false;
let typing = 0;

/** The run that was started here, whose result is opened when its capture ends. */
let awaited = '';

form.addEventListener('input', ({ target }) => {
  const { name } = /** @type {HTMLInputElement} */ (target);
  touched.add(name);
  if (name === 'excitation.band_hz') writeField(form, 'excitation.tones_hz', null);
  if (name === 'excitation.tones_hz') touched.delete('excitation.band_hz');
  arrange();
  keep();
  clearTimeout(typing);
  if (settingNames.includes(name)) typing = setTimeout(preview, typingMilliseconds);
});

// Enter in a field must not move an actuator.
form.addEventListener('keydown', event => {
  if (event.key === 'Enter' && event.target instanceof HTMLInputElement) event.preventDefault();
});

on(find(changed, 'button', HTMLButtonElement), 'click', async () => {
  load(null, {});
  await preview();
});

const complainInForm = (/** @type {unknown} */ error) => showFormError(form, errorLine, error);
on(form, 'submit', () => start(chosenTest()).catch(complainInForm));
on(precisionButton, 'click', () => start('precision').catch(complainInForm));

function chosenTest() {
  return String(readField(form, 'procedure.kind') ?? 'single');
}

/** @param {string} test */
async function start(test) {
  const name = readField(form, 'name') ?? '';
  const [minutes, runs] = [readField(form, 'everyMinutes'), readField(form, 'runs')];
  if (minutes === null || test === 'hammer') {
    awaited = (await send('POST', 'runs', { name, ...overrides(test) })).id;
    await openAwaited();
  } else {
    await send('POST', 'monitor', { name, everySeconds: 60 * Number(minutes), runs, settings: overrides(test) });
  }
  showFormError(form, errorLine, null);
  // The live modes appear at the top, and the form may have been scrolled far below them.
  scrollTo(0, 0);
}

/** @param {string} id a run whose settings are to be taken up, if any */
export async function showSetup(id) {
  if (!config) {
    const settings = (config = /** @type {Settings} */ (await get('settings')));
    find(form, '#rig', HTMLElement).textContent = `${settings.rig} rig`;
    find(form, '#limit', HTMLElement).textContent = `V, limit ${significant(settings.drive.limit_v)}`;
    find(form, '[data-rig]', HTMLElement).hidden = settings.rig !== 'simulated';
    const kept = recall(settings);
    load(kept?.inherited ?? null, kept?.fields ?? {});
  }
  if (id) {
    history.replaceState(null, '', '#/bench');
    const [run, tables] = await Promise.all([get(`runs/${id}`), get(`runs/${id}/settings`)]);
    load({ title: titleOf(run), tables }, { name: run.name });
    startButton.focus();
  }
  await preview();
}

/**
 * @param {Earlier | null} earlier
 * @param {Record<string, unknown>} fields
 */
function load(earlier, fields) {
  inherited = earlier;
  form.reset();
  touched.clear();
  // At full speed a simulated run is over before there is anything to watch.
  const paced = config?.rig === 'simulated' && !earlier ? { 'simulated.paced': true } : {};
  for (const [name, value] of Object.entries({ ...paced, ...fields })) {
    touched.add(name);
    writeField(form, name, value);
  }
  fill({ ...config, ...earlier?.tables });
  keep();
}

/** A reload must not put a drive that was turned down back up. */
function keep() {
  const fields = Object.fromEntries([...touched].map(name => [name, textOf(form, name)]));
  remember(config, { inherited, fields });
  changed.hidden = !inherited && [...touched].every(name => name === 'simulated.paced');
  find(changed, 'small', HTMLElement).textContent = inherited ? `As in ${inherited.title}` : 'Changed from the config';
}

/** @param {Status | null} status */
export function followSetup(status) {
  capturing = Boolean(status?.capture);
  startButton.disabled = !status || capturing || Boolean(status.monitor);
  precisionButton.disabled = startButton.disabled;
  arrangeCards();
  if (status && awaited && status.capture?.id !== awaited) openAwaited().catch(complain);
}

// An event may be older than the answer that started the run, so the run itself is asked.
async function openAwaited() {
  const id = awaited;
  if ((await get(`runs/${id}`)).state === 'capturing' || id !== awaited) return;
  awaited = '';
  if (form.offsetParent) location.hash = `#/runs/${id}`;
}

/** @param {string} test */
function overrides(test) {
  const tables = structuredClone(inherited?.tables ?? {});
  for (const name of settingNames) {
    const [table, key] = name.split('.');
    const label = find(form, `label:has([name="${name}"])`, HTMLElement);
    if (!belongsTo(label, test) && !exclusive.includes(name)) continue;
    // What the config says of a multisine must not linger when noise is chosen.
    const { kind } = label.dataset;
    const applies = belongsTo(label, test) && (!kind || kind === readField(form, 'excitation.kind'));
    // A run to a precision would rise to the limit if it were given no peak, so it gets the one on show.
    const isCeiling = test === 'precision' && name === 'excitation.peak_v';
    if (applies && !touched.has(name) && !isCeiling) continue;
    const value = ((tables[table] ??= {})[key] = applies ? readField(form, name) : null);
    const other = alternatives[key];
    if (other && value !== null) tables[table][other] = null;
  }
  (tables.procedure ??= {}).kind = test;
  return tables;
}

/** @param {Tables} settings */
function fill(settings) {
  for (const name of settingNames.filter(name => !touched.has(name))) {
    const [table, key] = name.split('.');
    writeField(form, name, settings[table]?.[key]);
  }
  arrange();
}

function arrange() {
  const test = chosenTest();
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll('[data-kind], [data-tests]'))) {
    const { kind } = part.dataset;
    part.hidden = !belongsTo(part, test) || Boolean(kind && kind !== readField(form, 'excitation.kind'));
  }
  const isRepeated = textOf(form, 'everyMinutes') && test !== 'hammer';
  startButton.textContent = isRepeated ? 'Start monitoring' : tests[test].start;
  startButton.hidden = test === 'precision';
  precisionButton.classList.toggle('primary', test === 'precision');
  about.textContent = tests[test].about;
  arrangeCards();
}

function arrangeCards() {
  about.hidden = capturing || about.textContent === '';
  card.hidden = capturing || !['single', 'levels'].includes(chosenTest());
}

async function preview() {
  if (capturing) return;
  try {
    const answer = await latest(send('POST', 'preview', overrides(chosenTest())));
    if (!answer) return;
    fill(answer.settings);
    if (!card.hidden) drawPreview(answer);
    showFormError(form, errorLine, null);
  } catch (error) {
    // A run has just started, and its end brings a new preview.
    if (error instanceof Refusal && error.status === 409) return;
    showFormError(form, errorLine, error);
  }
  card.classList.toggle('stale', errorLine.textContent !== '');
}
