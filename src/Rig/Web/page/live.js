import { element, find, significant } from '../result/dom.js';
import { Plot } from '../result/plot.js';
import { on, send } from './api.js';

/** @import { Live, Schedule, Status, Trace } from './types.js' */

const panel = find(document, '#live', HTMLElement);
const levels = find(panel, '#levels', HTMLElement);
const clock = element('p');
const traces = new Plot(find(panel, '#traces', HTMLElement), 'Live traces');
const spectrum = new Plot(find(panel, '#spectrum', HTMLElement), 'Live spectrum');
const notice = find(document, '#schedule', HTMLElement);
const sensorColours = ['accent', 'part', 'good', 'model', 'danger', 'caution'];

// On a slow tablet, drawing every frame would leave no time to hear the Stop button.
const restsPerDrawing = 3;
let restUntil = 0;

find(panel, '#traces header', HTMLElement).append(clock);
on(find(notice, 'button', HTMLButtonElement), 'click', () => send('DELETE', 'monitor'));

/** @param {Status | null} status */
export function followLive(status) {
  notice.hidden = !status?.monitor;
  if (status?.monitor) find(notice, 'p', HTMLElement).textContent = describeSchedule(status.monitor);
  panel.hidden = !status?.capture;
  panel.classList.toggle('stale', !status?.capture?.live);
  const start = performance.now();
  if (!status?.capture?.live || !panel.offsetParent || start < restUntil) return;
  drawLive(status.capture.live, Boolean(status.capture.run?.hammer));
  restUntil = performance.now() + restsPerDrawing * (performance.now() - start);
}

/** @param {Schedule} schedule */
function describeSchedule({ name, everySeconds, runsStarted, runs, flaggedModes }) {
  const verdict = flaggedModes ? ` Modes that have changed: ${flaggedModes}; see Trends.` : '';
  const count = `run ${runsStarted}${runs ? ` of ${runs}` : ''}`;
  return `Monitoring ${name ? `“${name}” ` : ''}every ${significant(everySeconds / 60)} min: ${count}.${verdict}`;
}

/**
 * @param {Live} live
 * @param {boolean} isWaiting whether the capture waits for a hit, and so has no length to count towards
 */
function drawLive({ seconds, totalSeconds, periodSeconds, lineHz, traces: channels }, isWaiting) {
  const colourOf = (/** @type {number} */ k) => (k === 0 ? 'measured' : sensorColours[(k - 1) % sensorColours.length]);
  clock.textContent = isWaiting ? '' : `${seconds.toFixed(1)} of ${significant(totalSeconds)} s`;
  levels.replaceChildren(...channels.flatMap(levelRow));
  traces.show({
    x: channels[0].samples.map((_, tick, all) => (tick + 1 - all.length) * periodSeconds),
    unit: 's',
    panes: channels.map(({ name, unit, samples, peak }, k) => ({
      title: name, unit: unit ?? '', height: channels.length > 3 ? 50 : 80, range: steadyRange(peak),
      lines: [
        {
          name: k === 0 ? 'Drive' : 'Sensor', colour: k === 0 ? 'muted' : colourOf(k),
          style: k === 0 ? 'steps' : 'solid', y: samples,
        },
      ],
    })),
  });
  spectrum.show({
    x: channels[0].spectrumDb.map((_, line) => (line + 1) * lineHz),
    unit: 'Hz',
    logarithmic: true,
    panes: [
      {
        title: 'Amplitude', unit: 'dB', height: 150,
        lines: channels.map(({ name, spectrumDb }, k) => ({ name, colour: colourOf(k), y: spectrumDb })),
      },
    ],
  });
}

/**
 * Limits that only ever grow during a run, so that a trace does not jump about.
 * @param {number} peak
 */
function steadyRange(peak) {
  const decade = 10 ** Math.floor(Math.log10(peak || 1));
  const limit = decade * ([1, 2, 3, 5].find(step => step * decade >= 0.99 * peak) ?? 10);
  return { min: -limit, max: limit, interval: limit };
}

/** @param {Trace} trace */
function levelRow({ name, unit, peak, fullScale, clippedTicks }) {
  return [
    element('span', {}, name),
    element(
      'meter',
      {
        value: clippedTicks ? 1 : peak / fullScale, low: 0.8, high: 0.99, optimum: 0, 'aria-label': `Level of ${name}`,
      }),
    element('span', { class: 'number' }, `${significant(peak, 3)} of ${significant(fullScale, 3)} ${unit ?? ''}`),
    element(
      'span', { class: clippedTicks ? 'state failed flagged' : 'state done' }, clippedTicks ? 'Clipping' : 'In range'),
  ];
}
