import { hasInput, nameOf, pathsOf } from './data.js';
import { element } from './dom.js';
import { Pane } from './pane.js';
import { magnitudePane, openingHz, phasePane, residualPane, suitsLogAxis } from './response.js';
import { Scale } from './scale.js';

/** @import { PlotData } from './data.js' */
/** @import { PaneSpec } from './pane.js' */

/**
 * A small plot of every response and every output's residual, drawn when its fold is first opened or printed.
 * @param {HTMLDetailsElement} fold
 * @param {PlotData} data
 */
export function drawChannels(fold, data) {
  const grid = element('div', { class: 'channels' });
  fold.append(element('p', { class: 'caption' }, 'The colours are those of the plots above.'), grid);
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
  const view = new Scale(openingHz(data), x[x.length - 1], suitsLogAxis(data));
  const addFigure = (/** @type {PaneSpec[]} */ specs) => {
    const figure = grid.appendChild(element('figure'));
    specs.forEach((spec, k) => {
      const pane = new Pane();
      figure.append(pane.root);
      pane.draw(spec, x, view, { time: false, labelled: k === specs.length - 1 });
    });
  };
  for (const path of hasInput(data) ? pathsOf(data) : []) {
    const magnitude = magnitudePane(data, { path, decibels: true, logFrequency: view.log, selected: null }, 110);
    const lines = magnitude.lines.filter(line => line.style !== 'guide' && line.style !== 'faint');
    addFigure([{ ...magnitude, lines, title: nameOf(data, path) }, phasePane(data, path, 50)]);
  }
  data.outputs.forEach(({ name, residualDb }, output) => {
    const title = residualDb.length ? `${name} and its residual` : name;
    addFigure([{ ...residualPane(data, output, null), title, height: 110 }]);
  });
}
