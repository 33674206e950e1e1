import { drawChannels } from './channels.js';
import { button, chooser, press, switcher } from './controls.js';
import { dataOf, hasInput } from './data.js';
import { element, find } from './dom.js';
import { Nyquist } from './nyquist.js';
import { Plot } from './plot.js';
import {
  bodePanes, magnitudeOf, magnitudePane, openingHz, overFrequency, pathChoices, residualPane, suitsLogAxis,
} from './response.js';
import { ShapeView } from './shapes.js';
import { drawTracks } from './tracks.js';

/** @import { PlotData } from './data.js' */
/** @import { Look } from './response.js' */
/** @import { Scale } from './scale.js' */

/** How far to each side of a mode its close-up reaches, in half-power half-widths. */
const closeUpWidths = 10;

/** The close-up of a mode with no damping is as wide as that of one with this much. */
const leastDamping = 1e-3;

/** The plots of a result that Reports/ResultArticle.cs laid out, in a report or on the bench page. */
export class ResultView {
  /** @type {PlotData} */
  data;
  /** @type {Look} */
  look;
  isNyquist = false;
  /** @type {number | null} a peak that was picked, and at which there is no mode */
  peakHz = null;
  /** Told when another mode or peak is picked. */
  onPick = () => {};
  #residualOutput = 0;
  #nyquist = new Nyquist();
  #fit = element('p');
  #doubtful;
  #shapes;

  /**
   * @param {Element} article
   * @param {ResultView | null} [earlier] a view of the same run, whose axes, channel and zoom are kept
   */
  constructor(article, earlier) {
    const data = (this.data = dataOf(article));
    const choices = pathChoices(data);
    const kept = earlier && String(pathChoices(earlier.data)) === String(choices) ? earlier : null;
    const usual = { path: choices[0]?.[1] ?? null, logFrequency: suitsLogAxis(data), decibels: true };
    this.look = { ...(kept?.look ?? usual), selected: null };
    this.isNyquist = hasInput(data) && (kept?.isNyquist ?? false);
    this.card = find(article, '[data-plot=response]', HTMLElement);
    const residualCard = find(article, '[data-plot=residual]', HTMLElement);
    residualCard.hidden = data.outputs[0].residualDb.length === 0;
    this.outputs = chooser('Output', data.outputs.map(({ name }) => name), k => this.#change({}, k));
    find(residualCard, 'header', HTMLElement).append(element('p', {}, this.#floorsNote()), this.outputs.label);
    this.#addControls();
    /** @type {Plot} */
    this.response = new Plot(this.card, 'Frequency response', {
      onZoom: view => this.#follow(view),
      onPick: (hz, [low, high]) => this.#pick(hz, low, high),
    });
    this.residual = new Plot(residualCard, 'Residual', { onZoom: view => this.response.zoom(view.low, view.high) });
    this.card.append(this.#nyquist.root);
    this.#doubtful = article.querySelector('table.doubtful')?.closest('details');
    this.#doubtful?.addEventListener('toggle', () => this.#draw());
    this.rows = [...article.querySelectorAll('table.modes tbody tr:has(th)')];
    this.rows.forEach((row, k) => this.#link(row, k));
    this.#draw();
    if (kept?.response.isZoomed) this.response.zoom(kept.response.view.low, kept.response.view.high);
    else if (!kept && data.modes.length > 0) this.response.zoom(openingHz(data), Infinity);
    const shapes = article.querySelector('[data-plot=shapes]');
    this.#shapes = shapes && new ShapeView(shapes, data);
    article.querySelectorAll('section').forEach(card => card.dataset.tracks && drawTracks(card));
    article.querySelectorAll('details').forEach(fold => fold.dataset.plot && drawChannels(fold, data));
  }

  #floorsNote() {
    const isPeriodic = this.data.outputs[0].noiseDb.length > 0;
    return isPeriodic ? 'what the model leaves unexplained' : 'only a periodic input tells noise from distortion';
  }

  #addControls() {
    const choices = pathChoices(this.data);
    const paths = chooser('Channel', choices.map(([name]) => name), k => {
      this.isNyquist &&= choices[k][1] !== null;
      press(views, Number(this.isNyquist));
      this.#change({ path: choices[k][1] }, choices[k][1]?.output);
    });
    paths.select.selectedIndex =
      choices.findIndex(([, path]) => JSON.stringify(path) === JSON.stringify(this.look.path));
    const views = switcher('View', ['Bode', 'Nyquist'], Number(this.isNyquist), k => {
      // The summary has no phase, so the first channel stands in for it.
      this.isNyquist = k === 1;
      if (this.isNyquist && !this.look.path) paths.select.selectedIndex = 1;
      this.#change({ path: choices[paths.select.selectedIndex]?.[1] });
    });
    find(this.card, 'header', HTMLElement).append(this.#fit, paths.label);
    this.card.append(element('div', { class: 'controls' },
      ...(hasInput(this.data) ? [views] : []),
      switcher('Magnitude axis', ['dB', 'Linear'], Number(!this.look.decibels), k => this.#change({ decibels: !k })),
      switcher('Frequency axis', ['Log Hz', 'Linear Hz'], Number(!this.look.logFrequency),
        k => this.#change({ logFrequency: !k }))));
  }

  /**
   * @param {Element} row
   * @param {number} mode
   */
  #link(row, mode) {
    const { frequencyHz, dampingRatio } = this.data.modes[mode];
    const reach = 1 + closeUpWidths * Math.max(Math.abs(dampingRatio), leastDamping);
    const closeUp = () => {
      this.response.zoom(frequencyHz / reach, frequencyHz * reach);
      this.card.scrollIntoView({ block: 'nearest' });
    };
    const name = { class: 'badge', 'aria-label': `Zoom to mode ${mode + 1}`, title: 'Zoom to this mode' };
    find(row, 'th', HTMLElement).replaceChildren(button(String(mode + 1), closeUp, name));
    row.addEventListener('click', () => {
      const { low, high } = this.response.view;
      if (frequencyHz < low || frequencyHz > high) closeUp();
      this.#select(mode, null);
    });
  }

  /**
   * Picks the nearest mode within reach of a click, or else the highest measured point there.
   * @param {number} hz
   * @param {number} low
   * @param {number} high
   */
  #pick(hz, low, high) {
    const inReach = (/** @type {number} */ at) => at >= low && at <= high;
    const [mode] = [...this.data.modes.entries()].filter(([, { frequencyHz }]) => inReach(frequencyHz))
      .sort(([, a], [, b]) => Math.abs(a.frequencyHz - hz) - Math.abs(b.frequencyHz - hz));
    const { measured } = magnitudeOf(this.data, { path: this.look.path, decibels: false });
    const [peak] = [...this.data.frequenciesHz.entries()].filter(([, at]) => inReach(at))
      .sort(([a], [b]) => (measured[b] ?? 0) - (measured[a] ?? 0));
    this.#select(mode?.[0] ?? null, mode ? null : peak?.[1] ?? hz);
    const [row, list] = [this.rows[mode?.[0]], this.rows[0]?.closest('.scroll')];
    // Only the list scrolls, since the page must not move under the pointer.
    if (row instanceof HTMLElement) list?.scrollTo({ top: row.offsetTop - list.clientHeight / 2 });
  }

  /**
   * @param {number | null} selected
   * @param {number | null} peakHz
   */
  #select(selected, peakHz) {
    this.peakHz = peakHz;
    this.rows.forEach((row, k) => (row.ariaCurrent = k === selected ? 'true' : null));
    this.#change({ selected });
    if (selected !== null) this.#shapes?.show(selected);
    this.onPick();
  }

  /** @param {Partial<Look>} change */
  #change(change, residualOutput = this.#residualOutput) {
    Object.assign(this.look, change);
    this.outputs.select.selectedIndex = this.#residualOutput = residualOutput;
    this.#draw();
  }

  #draw() {
    const { data, look } = this;
    const fits = (look.path ? [data.outputs[look.path.output]] : data.outputs)
      .flatMap(output => output.fitPercent ?? []);
    const [least, most] = [Math.min(...fits), Math.max(...fits)].map(fit => fit.toFixed(1));
    this.#fit.textContent = fits.length ? `fit ${least === most ? least : `${least} to ${most}`} %` : '';
    const panes = this.isNyquist ? [magnitudePane(data, look, 90)] : bodePanes(data, look);
    const candidates = this.#doubtful?.open ? data.doubtfulHz ?? [] : [];
    panes[0].marks?.push(...candidates.map(x => ({ x, label: '?' })));
    if (this.peakHz !== null) panes[0].marks?.push({ x: this.peakHz, label: '▼', colour: 'part' });
    this.response.show(overFrequency(data, look.logFrequency, panes));
    this.residual.show(
      overFrequency(data, look.logFrequency, [residualPane(data, this.#residualOutput, look.selected)]));
    this.#follow(this.response.view);
  }

  /** @param {Scale} view */
  #follow(view) {
    this.residual.zoom(view.low, view.high);
    this.#nyquist.root.hidden = !this.isNyquist;
    if (this.isNyquist && this.look.path) this.#nyquist.draw(this.data, this.look.path, view, this.look.selected);
  }
}
