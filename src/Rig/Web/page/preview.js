import { find, significant } from '../result/dom.js';
import { Plot } from '../result/plot.js';

/** @import { Preview } from './types.js' */

const card = find(document, '#preview', HTMLElement);
const waveform = new Plot(card, 'Excitation');
const spectrum = new Plot(card, 'Spectrum of the excitation');

/** @param {Preview} shown */
export function drawPreview({
  periodSeconds, totalSeconds, peakVolts, rmsVolts, volts, frequenciesHz, amplitudesVolts,
}) {
  find(card, 'header p', HTMLElement).textContent = [
    `peak ${significant(peakVolts, 3)} V`,
    `RMS ${significant(rmsVolts, 3)} V`,
    `crest factor ${significant(peakVolts / rmsVolts, 3)}`,
    `${significant(totalSeconds)} s with the ramps`,
  ].join(' · ');
  waveform.show({
    x: volts.map((_, tick) => tick * periodSeconds),
    unit: 's',
    panes: [{
      title: 'Drive', unit: 'V', height: 230,
      lines: [{ name: 'Held value', colour: 'accent', style: 'steps', y: volts }],
    }],
  });
  spectrum.show({
    x: frequenciesHz,
    unit: 'Hz',
    panes: [{
      title: 'Spectrum', unit: 'V', height: 200,
      lines: [{ name: 'Amplitude', colour: 'accent', y: amplitudesVolts }],
    }],
  });
}
