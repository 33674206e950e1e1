import { margin } from './chart.js';
import { button } from './controls.js';
import { element, significant } from './dom.js';
import { listen, plotWidth } from './gestures.js';
import { Pane } from './pane.js';
import { nearest, Scale } from './scale.js';

/** @import { PaneSpec } from './pane.js' */

/**
 * @typedef {object} PlotSpec
 * @property {number[]} x rising: the places of the cursor, and of every line that has none of its own
 * @property {keyof axisNames} unit
 * @property {boolean} [logarithmic]
 * @property {number[]} [extent] by default, that of x
 * @property {PaneSpec[]} panes
 */

/**
 * @typedef {object} Listeners
 * @property {(view: Scale) => void} [onZoom]
 * @property {(at: number, reach: number[]) => void} [onPick] told of a click, and of the stretch that it may mean
 * @property {(low: number, high: number) => boolean} [onDrag] returns true to take a drag in place of the zoom
 */

/** How far from a click its target may lie. */
const reachPixels = 10;

/** The narrowest view, as a share of the whole: a few samples of the longest record. */
const deepestZoom = 1e-8;

const axisNames = { Hz: 'Frequency, Hz', s: 'Time, s', sample: 'Sample', date: 'Time', amplitude: 'Amplitude, RMS' };
const help = 'Drag to zoom. Arrow keys move the cursor; + and − zoom; 0 shows all.';

/** Panes stacked on one horizontal axis, with a cursor and a zoom for mouse, touch and keyboard. */
export class Plot {
  /** @type {PlotSpec} */
  #spec = { x: [], unit: 's', panes: [] };
  /** @type {Pane[]} */
  #panes = [];
  #whole = new Scale(0, 1, false);
  /** @type {Scale | null} */
  #zoomed = null;
  /** @type {number | null} the place of the cursor */
  #at = null;
  #cursor = element('div', { class: 'cursor', hidden: true });
  #stack = element('div', { class: 'stack', tabindex: 0, role: 'group' }, this.#cursor);
  #position = element('output');
  #drawnWidth = 0;
  #listeners;

  /**
   * @param {Element} parent
   * @param {string} label
   * @param {Listeners} listeners
   */
  constructor(parent, label, listeners = {}) {
    this.#listeners = listeners;
    this.#stack.ariaLabel = `${label}. ${help}${listeners.onPick ? ' Enter picks the peak at the cursor.' : ''}`;
    const tool = (/** @type {string} */ text, /** @type {string} */ name, /** @type {() => void} */ click) =>
      button(text, click, { class: 'quiet', 'aria-label': `${name}: ${label}`, title: name });
    const tools = element('span', { class: 'tools' },
      tool('‹', 'Move left', () => this.#pan(-0.5)), tool('›', 'Move right', () => this.#pan(0.5)),
      tool('−', 'Zoom out', () => this.#zoomBy(2)), tool('+', 'Zoom in', () => this.#zoomBy(0.5)),
      tool('All', 'Show all', () => this.showAll()));
    const hint = element('span', { class: 'hint' }, 'Drag to zoom · keys ← → + − 0');
    parent.append(element('div', { class: 'plot' }, this.#stack, element('footer', {}, hint, this.#position, tools)));
    this.#listen();
  }

  get view() {
    return this.#zoomed ?? this.#whole;
  }

  get isZoomed() {
    return this.view.low !== this.#whole.low || this.view.high !== this.#whole.high;
  }

  /** @param {PlotSpec} spec */
  show(spec) {
    const [low, high] = spec.extent ?? [spec.x[0] ?? 0, spec.x.at(-1) ?? 1];
    const kept = low === this.#whole.low && high === this.#whole.high ? this.#zoomed : null;
    this.#whole = new Scale(low, high, spec.logarithmic ?? false);
    this.#zoomed = kept && this.#whole.within(kept.low, kept.high);
    this.#spec = spec;
    if (this.#panes.length !== spec.panes.length) {
      this.#panes = spec.panes.map(() => new Pane());
      this.#stack.replaceChildren(...this.#panes.map(pane => pane.root), this.#cursor);
    }
    this.#draw();
  }

  /**
   * @param {number} low
   * @param {number} high
   */
  zoom(low, high) {
    const whole = this.#whole;
    const wanted = whole.within(low, high);
    if (high - low < deepestZoom * (whole.high - whole.low) || high <= whole.low || low >= whole.high) return;
    if (wanted.low === this.view.low && wanted.high === this.view.high) return;
    this.#zoomed = wanted;
    this.#draw();
    this.#listeners.onZoom?.(wanted);
  }

  showAll() {
    this.zoom(-Infinity, Infinity);
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    const centre = this.#at === null ? 0.5 : this.view.share(this.#at);
    this.zoom(this.view.value(centre - factor / 2), this.view.value(centre + factor / 2));
  }

  /** @param {number} share of the view's width, which is kept at the ends too */
  #pan(share) {
    const { view } = this;
    const by = Math.min(Math.max(share, view.share(this.#whole.low) || 0), view.share(this.#whole.high) - 1);
    this.zoom(view.value(by), view.value(1 + by));
  }

  #draw() {
    this.#drawnWidth = this.#stack.clientWidth;
    const { x, unit, panes } = this.#spec;
    this.#panes.forEach((pane, k) =>
      pane.draw(panes[k], x, this.view, { time: unit === 'date', labelled: k === panes.length - 1 }));
    this.#readOff(this.#at);
  }

  /** @param {number | null} place */
  #readOff(place) {
    const { x, unit, panes } = this.#spec;
    const at = (this.#at = place !== null && place >= this.view.low && place <= this.view.high ? place : null);
    this.#panes.forEach((pane, k) => pane.readOff(panes[k], x, at));
    this.#position.value = at === null ? axisNames[unit]
      : unit === 'date' ? new Date(at).toLocaleString()
      : unit === 'sample' ? `Sample ${at}`
      : unit === 'amplitude' ? `Amplitude ${significant(at, 3)}`
      : `${significant(at, unit === 's' ? 9 : 6)} ${unit}`;
    this.#cursor.hidden = at === null;
    if (at !== null) this.#placeCursor(this.view.share(at), this.view.share(at));
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  #placeCursor(from, to) {
    const span = `(100% - ${margin.left + margin.right}px)`;
    this.#cursor.hidden = false;
    this.#cursor.style.left = `calc(${margin.left}px + ${Math.min(from, to)} * ${span})`;
    this.#cursor.style.width = `calc(${Math.abs(to - from)} * ${span})`;
  }

  /** @param {number} points */
  #step(points) {
    const { x } = this.#spec;
    const index = this.#at === null ? nearest(x, this.view.value(0.5)) : nearest(x, this.#at) + points;
    const at = x[Math.min(x.length - 1, Math.max(0, index))];
    const share = this.view.share(at);
    if (share < 0 || share > 1) this.zoom(this.view.value(share - 0.5), this.view.value(share + 0.5));
    this.#readOff(at);
  }

  /** @param {number} share */
  #pick(share) {
    const reach = reachPixels / plotWidth(this.#stack);
    this.#listeners.onPick?.(this.view.value(share), [share - reach, share + reach].map(end => this.view.value(end)));
  }

  #listen() {
    // Which labels fit depends on the width.
    const refit = () => [0, this.#drawnWidth].includes(this.#stack.clientWidth) || this.#draw();
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.#stack);
    listen(this.#stack, {
      point: (share, dragStart) => {
        const { x } = this.#spec;
        this.#readOff(share === null ? null : x[nearest(x, this.view.value(share))] ?? null);
        if (share !== null && dragStart !== null) this.#placeCursor(dragStart, share);
      },
      drag: (from, to) => {
        const [low, high] = [this.view.value(from), this.view.value(to)];
        if (!this.#listeners.onDrag?.(low, high)) this.zoom(low, high);
      },
      click: share => this.#pick(share),
      doubleClick: () => this.showAll(),
      keys: {
        ArrowLeft: event => this.#step(event.shiftKey ? -10 : -1),
        ArrowRight: event => this.#step(event.shiftKey ? 10 : 1),
        Enter: () => this.#at !== null && this.#pick(this.view.share(this.#at)),
        '+': () => this.#zoomBy(0.5),
        '=': () => this.#zoomBy(0.5),
        '-': () => this.#zoomBy(2),
        0: () => this.showAll(),
      },
    });
  }
}
