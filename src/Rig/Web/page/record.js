// The Record tab: a run's samples, with the choices that are made by looking at them.
import { chooser, switcher } from '../result/controls.js';
import { element, find, significant } from '../result/dom.js';
import { Plot } from '../result/plot.js';
import { complain, latestOnly, messageOf, send } from './api.js';
import { textOf, writeField } from './fields.js';
import { listHits } from './hits.js';
import { form, offerGuess, offerRemedy, settings, visit } from './identify.js';
import { showInputs } from './inputs.js';
import { ChannelControls, rolesOf } from './roles.js';
import { marksOf, tracePane } from './traces.js';
import { inPageWords } from './wording.js';

/** @import { Overview, Run, Stretch } from './types.js' */

const channelsAtOnce = 12;

/** About one for each pixel of the plot. */
const points = 700;

const panel = find(document, '#record', HTMLElement);
const card = find(panel, '#record-traces', HTMLElement);
const problem = find(panel, '#record-problem', HTMLElement);
const notes = find(panel, '#record-notes', HTMLElement);
const wholeButton = find(card, '.controls > button', HTMLButtonElement);
const pager = element('span');
const [latestOverview, latestTraces, latestPulse] = [latestOnly(), latestOnly(), latestOnly()];
const plot = new Plot(card, 'Time traces', { onZoom: () => loadTraces().catch(complain), onDrag: chooseStretch });

/** @type {Run} */
let run;
/** @type {ChannelControls} */
let controls;
/** @type {Overview | null} */
let overview = null;
/** @type {{ index: number, stretch: Stretch }[]} */
let traces = [];
let [shownVisit, file, page, dragChooses, loaded] = [0, 1, 0, false, ''];

const dragging =
  switcher('What a drag does', ['Drag to zoom', 'Drag to choose the stretch'], 0, k => (dragChooses = !!k));
find(card, '.controls', HTMLElement).prepend(dragging);
find(card, 'header', HTMLElement).append(pager);
wholeButton.addEventListener('click', () => setStretch(null, null));
form.addEventListener('change', ({ target }) => {
  if (target instanceof HTMLSelectElement && target.name === 'sensor') controls?.keepSensor();
  if (!panel.hidden) reload();
});

/** @param {Run} shown */
export async function showRecord(shown) {
  if (shownVisit !== visit) {
    [shownVisit, file, page, overview, traces] = [visit, 1, 0, null, []];
    controls = new ChannelControls(shown.state === 'imported' && !shown.identification.sensor, reload);
    panel.classList.add('loading');
  }
  run = shown;
  showHints();
  await load();
}

function showHints() {
  const [isWaiting, isSpectrum] = [run.state === 'imported', overview?.isSpectrum ?? false];
  find(panel, '#import-hint', HTMLElement).hidden = !isWaiting || isSpectrum;
  find(panel, '#spectrum-hint', HTMLElement).hidden = !isWaiting || !isSpectrum;
  find(card, 'h2', HTMLElement).textContent = isSpectrum ? 'Frequency responses' : 'Time traces';
}

function reload() {
  load().catch(complain);
}

async function load() {
  listHits(run, file, chosen => {
    file = chosen;
    reload();
  });
  try {
    const stamp = JSON.stringify([run.id, request()]);
    if (stamp === loaded && overview) return draw();
    offerGuess({});
    const answer = await latestOverview(send('POST', `runs/${run.id}/record`, request()));
    if (!answer) return;
    const isOtherAxis = answer.start !== overview?.start || answer.end !== overview?.end;
    [overview, loaded] = [answer, stamp];
    describe(answer);
    await Promise.all([loadTraces(isOtherAxis), showInputs(answer, fetchPulse)]);
  } catch (error) {
    overview = null;
    describeProblem(messageOf(error));
    await showInputs(null, fetchPulse);
  }
  card.hidden = !overview;
  notes.hidden ||= !overview;
  panel.classList.remove('loading');
}

/** Which files are fitted has no bearing on the one that is looked at. */
function request() {
  return { file, settings: { ...settings(), files: null } };
}

/** @param {string | undefined} message */
function describeProblem(message) {
  problem.hidden = !message || (run.error?.endsWith(message) ?? false);
  problem.textContent = inPageWords(message ?? '');
  offerRemedy(message ?? '');
}

/** @param {Overview} shown */
function describe(shown) {
  describeProblem(shown.problem);
  controls.follow(shown.isSpectrum ? [] : shown.channels);
  showHints();
  // Of several files, only one has been looked at.
  // An input that only comes first stays a guess, so that the fit still checks that it is an excitation.
  if (shown.inputReason && shown.inputSource !== 'position' && !run.moreUploads) offerGuess(rolesOf(shown.channels));
  const reason = shown.inputReason ? `The input was chosen because ${shown.inputReason}.` : '';
  const noInput = 'With no input, the modes come from taps or ambient motion, and have no gains.';
  find(panel, '#import-hint span', HTMLElement).textContent = settings().inputs?.[0] === 'none' ? noInput : reason;
  const samples = Math.max(...shown.channels.map(channel => channel.samples)).toLocaleString('en');
  const rate = shown.rateHz ? `at ${significant(shown.rateHz, 7)} Hz` : 'at an unknown rate';
  find(card, 'header p', HTMLElement).textContent =
    `${samples} ${shown.isSpectrum ? 'lines' : `samples ${rate}`} · ${shown.format}`;
  card.hidden = false;
  dragging.hidden = !shown.rateHz;
  notes.hidden = shown.notes.length === 0;
  find(notes, 'ul', HTMLElement).replaceChildren(...shown.notes.map(note => element('li', {}, inPageWords(note))));
  const pages = pagesOf(shown).map(indices => `${indices[0] + 1} to ${indices[indices.length - 1] + 1}`);
  const { label, select } = chooser('Channels', pages, chosen => {
    page = chosen;
    loadTraces().catch(complain);
  });
  select.selectedIndex = page = Math.min(page, pages.length - 1);
  pager.replaceChildren(pages.length > 1 ? label : '');
}

/** @param {Overview} shown */
function pagesOf({ channels }) {
  const signals = [...channels.keys()].filter(index => channels[index].role !== 'time');
  return Array.from({ length: Math.ceil(signals.length / channelsAtOnce) }, (_, k) =>
    signals.slice(k * channelsAtOnce, (k + 1) * channelsAtOnce));
}

async function loadTraces(showsAll = false) {
  if (!overview) return;
  const indices = pagesOf(overview)[page];
  const zoom = plot.isZoomed && !showsAll ? { from: plot.view.low, to: plot.view.high } : {};
  const body = { ...request(), ...zoom, points, channels: indices.map(index => index + 1) };
  /** @type {Stretch[] | null} */
  const stretches = await latestTraces(send('POST', `runs/${run.id}/traces`, body));
  if (!stretches) return;
  traces = stretches.map((stretch, k) => ({ index: indices[k], stretch }));
  draw();
  if (showsAll) plot.showAll();
}

/**
 * @param {number} channel
 * @param {number} from
 * @param {number} to
 */
async function fetchPulse(channel, from, to) {
  const body = { ...request(), from, to, points, channels: [channel] };
  return (await latestPulse(send('POST', `runs/${run.id}/traces`, body)))?.[0];
}

function draw() {
  const shown = overview;
  if (!shown || traces.length === 0) return;
  const [from, to] = ['fromSeconds', 'toSeconds'].map(name => String(textOf(form, name)));
  wholeButton.hidden = !from && !to;
  find(card, '#stretch', HTMLElement).textContent =
    wholeButton.hidden ? '' : `Fitting from ${from ? `${from} s` : 'the start'} to ${to ? `${to} s` : 'the end'}`;
  plot.show({
    x: traces.map(({ stretch }) => stretch.places).reduce((a, b) => (b.length > a.length ? b : a)),
    unit: shown.isSpectrum ? 'Hz' : shown.rateHz ? 's' : 'sample',
    extent: [shown.start, shown.end],
    panes: traces.filter(({ index }) => index < shown.channels.length).map(({ index, stretch }) => ({
      ...tracePane(shown.channels[index], stretch),
      heading: shown.isSpectrum ? undefined : controls.headingOf(index),
      height: traces.length > 3 ? 56 : 110,
      marks: marksOf(run, file, shown, shown.channels[index]),
      shaded: [[-Infinity, from ? Number(from) : -Infinity], [to ? Number(to) : Infinity, Infinity]],
    })),
  });
}

/**
 * @param {number} from
 * @param {number} to
 */
function chooseStretch(from, to) {
  if (!dragChooses || !overview?.rateHz) return false;
  // As many places as tell one sample from the next.
  const places = Math.min(15, Math.max(0, Math.ceil(Math.log10(overview.rateHz))));
  setStretch(from > overview.start ? from.toFixed(places) : null, to < overview.end ? to.toFixed(places) : null);
  return true;
}

/**
 * @param {string | null} from
 * @param {string | null} to
 */
function setStretch(from, to) {
  writeField(form, 'fromSeconds', from);
  writeField(form, 'toSeconds', to);
  draw();
  reload();
}
