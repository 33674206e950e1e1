import { axisStyle, draw, frame, margin, roundRange } from './chart.js';
import { colour, element, significant } from './dom.js';
import { nearest } from './scale.js';
import { lineSeries, markSeries } from './series.js';

/** @import { Curve } from './data.js' */
/** @import { Scale } from './scale.js' */

/**
 * A line is either values, or a function with the places at which to draw it.
 * @typedef {object} Line
 * @property {string} name lines of one name share an entry in the legend, which reads the highest
 * @property {string} colour
 * @property {Curve} [y]
 * @property {number[]} [x] by default, the plot's
 * @property {(x: number) => number | null} [at]
 * @property {(view: Scale) => number[]} [grid]
 * @property {Style} [style] the axis does not stretch to hold a guide or a faint line
 * @property {Curve} [errors] half the height of each point's error bar
 */

/** @typedef {'solid' | 'wide' | 'steps' | 'guide' | 'faint' | 'points' | 'dots'} Style */
/** @typedef {{ x: number, label: string, colour?: string }} Mark */
/** @typedef {{ x: number, y: number | null, error: number }} Point */

/**
 * @typedef {object} PaneSpec
 * @property {string} title
 * @property {string} unit
 * @property {HTMLElement} [heading] controls, in place of the title and the unit
 * @property {number} height in pixels
 * @property {Line[]} lines
 * @property {number} [digits] significant digits in the read-out
 * @property {{ min: number, max: number, interval?: number }} [range]
 * @property {number} [wrap] a step larger than this is not joined up
 * @property {Mark[]} [marks]
 * @property {number[][]} [shaded] stretches that are greyed out
 */

/** One plotting area, under a legend that also reads off the values at the cursor. */
export class Pane {
  #keys = element('span', { class: 'keys' });
  #legend = element('div', { class: 'legend' }, element('strong'), this.#keys);
  #canvas = element('div', { class: 'canvas', 'aria-hidden': 'true' });
  root = element('div', { class: 'pane' }, this.#legend, this.#canvas);

  /**
   * @param {PaneSpec} spec
   * @param {number[]} x
   * @param {Scale} view
   * @param {{ time: boolean, labelled: boolean }} axis
   */
  draw(spec, x, view, axis) {
    const heading = spec.heading ?? element('strong', {}, `${spec.title} `, element('small', {}, spec.unit));
    // Putting a control back in its own place would take the focus from it.
    if (this.#legend.firstChild !== heading) this.#legend.replaceChildren(heading, this.#keys);
    const top = spec.marks?.some(mark => mark.label) ? 17 : 7;
    const bottom = axis.labelled ? 24 : 7;
    const shown = spec.lines.map(line => ({ line, points: pointsOf(line, x, view) }));
    const range = spec.range ?? fittedRange(shown, spec.height);
    const format = { formatter: (/** @type {number} */ value) => tickLabel(value, range) };
    this.#canvas.style.height = `${spec.height + top + bottom}px`;
    draw(this.#canvas, {
      grid: frame({ ...margin, top, bottom }),
      xAxis: horizontalAxis(view, axis, this.root.clientWidth),
      yAxis: { type: 'value', splitNumber: Math.max(2, Math.round(spec.height / 45)), ...axisStyle(format), ...range },
      series: [
        markSeries(spec.marks ?? [], spec.shaded ?? [], view, this.root.clientWidth - margin.left - margin.right),
        ...shown.flatMap(({ line, points }) => lineSeries(line, points, spec.wrap ?? Infinity)),
      ],
    });
  }

  /**
   * @param {PaneSpec} spec
   * @param {number[]} x
   * @param {number | null} at the place under the cursor
   */
  readOff(spec, x, at) {
    const entries = [...new Map(spec.lines.map(line => [line.name, line])).values()].map(line => {
      const namesakes = at === null ? [] : spec.lines.filter(other => other.name === line.name);
      const values = namesakes.flatMap(other => valueAt(other, x, at ?? 0) ?? []);
      const error = at === null ? null : line.errors?.[nearest(x, at)];
      const reading = values.length === 0 ? ''
        : significant(Math.max(...values), spec.digits) + (error ? ` ± ${significant(error, 2)}` : '');
      return legendEntry(line, reading);
    });
    this.#keys.replaceChildren(...entries);
  }
}

/** @param {Line} line */
export function legendEntry(line, reading = '') {
  const key = element('i', { class: line.style ?? 'solid' });
  key.style.color = colour(line.colour);
  return element('span', {}, key, line.name, element('b', {}, reading));
}

/**
 * @param {Line} line
 * @param {number[]} shared
 * @param {number} at
 */
function valueAt({ at: valueOf, x, y = [] }, shared, at) {
  if (valueOf) return valueOf(at);
  return x && (at < x[0] || at > x[x.length - 1]) ? null : y[nearest(x ?? shared, at)];
}

/**
 * The part of a line that is in view, and a point past each edge.
 * @param {Line} line
 * @param {number[]} shared
 * @param {Scale} view
 * @returns {Point[]}
 */
function pointsOf(line, shared, view) {
  const x = line.grid?.(view) ?? line.x ?? shared;
  const first = Math.max(0, nearest(x, view.low) - 1);
  return x.slice(first, nearest(x, view.high) + 2).map((at, k) =>
    ({ x: at, y: (line.at ? line.at(at) : line.y?.[first + k]) ?? null, error: line.errors?.[first + k] ?? 0 }));
}

/**
 * @param {Scale} view
 * @param {{ time: boolean, labelled: boolean }} axis
 * @param {number} width
 */
function horizontalAxis(view, { time, labelled }, width) {
  const ticks = view.log ? { customValues: view.logTicks() } : {};
  const ends = view.log ? {} : { showMinLabel: view.low === 0, showMaxLabel: false };
  const format = time ? { formatter: { day: '{d} {MMM}', millisecond: '{HH}:{mm}:{ss}.{SSS}' } } : {};
  return {
    type: time ? 'time' : view.log ? 'log' : 'value',
    min: view.low,
    max: view.high,
    splitNumber: width < 500 ? 4 : 7,
    ...axisStyle({ show: labelled, ...ticks, ...ends, ...format }),
    axisTick: { show: false, ...ticks },
  };
}

/**
 * @param {{ line: Line, points: Point[] }[]} shown
 * @param {number} height
 */
function fittedRange(shown, height) {
  const values = shown.filter(({ line }) => line.style !== 'guide' && line.style !== 'faint')
    .flatMap(({ points }) => points.flatMap(({ y, error }) => (y === null ? [] : [y - error, y + error])));
  return roundRange(values, Math.max(2, height / 36));
}

/**
 * Adding up steps leaves a crumb where zero should be.
 * @param {number} value
 * @param {{ min: number, max: number }} range
 */
function tickLabel(value, { min, max }) {
  return significant(Math.abs(value) < 1e-9 * (max - min) ? 0 : value, 8);
}
