// What went into the structure: a hit's pulse, and the inputs' spectra.
import { element, find, significant } from '../result/dom.js';
import { Plot } from '../result/plot.js';
import { pointsOf } from './traces.js';

/** @import { InputView, Overview, Stretch } from './types.js' */

/** How many of its widths are shown before a pulse, and after it. */
const [widthsBefore, widthsAfter] = [3, 8];

/** A hit is usually trusted up to where its spectrum has fallen this far. */
const usableDb = -20;

const colours = ['part', 'accent', 'good', 'model', 'danger', 'caution'];
const card = find(document, '#record-inputs', HTMLElement);
const [pulseHost, remark] = [element('div'), element('p', { class: 'caption' })];
card.append(pulseHost);
const pulsePlot = new Plot(pulseHost, 'Force pulse');
const spectrum = new Plot(card, 'Spectrum of the input');
card.append(remark);

/**
 * @param {Overview | null} overview
 * @param {(channel: number, from: number, to: number) => Promise<Stretch | undefined>} fetchStretch
 */
export async function showInputs(overview, fetchStretch) {
  card.hidden = !overview?.inputs.length;
  if (!overview?.inputs.length) return;
  const { inputs, channels } = overview;
  const hit = inputs.find(input => input.pulse);
  find(card, 'h2', HTMLElement).textContent = hit ? 'Force pulse' : 'Excitation';
  remark.textContent = hit ? describe(hit, channels[hit.channel - 1].unit ?? '') : '';
  pulseHost.hidden = !hit;
  const frequencies = (/** @type {InputView} */ input) => input.spectrumDb.map((_, line) => (line + 1) * input.lineHz);
  const lines = inputs.map((input, k) =>
    ({ name: channels[input.channel - 1].name, colour: colours[k], x: frequencies(input), y: input.spectrumDb }));
  const range = { min: -80, max: 0, interval: 20 };
  spectrum.show({ x: lines[0].x, unit: 'Hz', panes: [{ title: 'Spectrum', unit: 'dB', height: 130, range, lines }] });
  if (!hit?.pulse) return;
  const { seconds, widthSeconds } = hit.pulse;
  const { name, unit = '' } = channels[hit.channel - 1];
  const stretch =
    await fetchStretch(hit.channel, seconds - widthsBefore * widthSeconds, seconds + widthsAfter * widthSeconds);
  if (!stretch) return;
  const { x, y } = pointsOf(stretch);
  pulsePlot.show({
    x, unit: 's', panes: [{ title: name, unit, height: 110, lines: [{ name: '', colour: 'part', y }] }],
  });
}

/**
 * @param {InputView} hit
 * @param {string} unit
 */
function describe({ pulse, spectrumDb, lineHz }, unit) {
  if (!pulse) return '';
  const fallen = spectrumDb.findIndex((db, line) => db < usableDb && line > spectrumDb.indexOf(0));
  const height = `${significant(pulse.peak, 3)} ${unit}`.trim();
  const others = pulse.othersSeconds.map(seconds => significant(seconds, 5)).join(', ');
  return [
    `The peak is ${height}, and it lasts ${significant(1000 * pulse.widthSeconds, 2)} ms.`,
    fallen < 0 ? '' : `Its spectrum is ${-usableDb} dB down at ${significant((fallen + 1) * lineHz, 3)} Hz.`,
    others && `There is more than one blow: also at ${others} s.`,
  ].join(' ');
}
