import { nameOf, pathsOf } from './data.js';
import { element } from './dom.js';
import { Pane } from './pane.js';
import { magnitudePane, phasePane, suitsLogAxis } from './response.js';
import { Scale } from './scale.js';

/** @import { PlotData } from './data.js' */

/**
 * A small plot of every response, drawn when its fold is first opened or printed.
 * @param {HTMLDetailsElement} fold
 * @param {PlotData} data
 */
export function drawChannels(fold, data) {
  const grid = element('div', { class: 'channels' });
  fold.append(grid);
  const drawOnce = () => fold.open && !grid.hasChildNodes() && fill(grid, data);
  fold.addEventListener('toggle', drawOnce);
  fold.addEventListener('unfolded', drawOnce);
}

/**
 * @param {HTMLElement} grid
 * @param {PlotData} data
 */
function fill(grid, data) {
  const x = data.frequenciesHz;
  const view = new Scale(x[0], x[x.length - 1], suitsLogAxis(data));
  for (const path of pathsOf(data)) {
    const magnitude = magnitudePane(data, { path, decibels: true, logFrequency: view.log, selected: null }, 110);
    const lines = magnitude.lines.filter(line => line.style !== 'guide' && line.style !== 'faint');
    const specs = [{ ...magnitude, lines, title: nameOf(data, path) }, phasePane(data, path, 50)];
    const figure = element('figure');
    grid.append(figure);
    specs.forEach((spec, k) => {
      const pane = new Pane();
      figure.append(pane.root);
      pane.draw(spec, x, view, { time: false, labelled: k === specs.length - 1 });
      pane.readOff(spec, x, null);
    });
  }
}
