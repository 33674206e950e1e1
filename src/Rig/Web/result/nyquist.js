import { axisStyle, draw, frame, margin, roundRange } from './chart.js';
import { unitOf } from './data.js';
import { colour, element, significant } from './dom.js';
import { fromPolar, modelAt, modelGrid } from './model.js';
import { legendEntry } from './pane.js';

/** @import { Path, PlotData } from './data.js' */
/** @import { Complex } from './model.js' */
/** @import { Scale } from './scale.js' */

const divisions = 6;

/** A response in the complex plane, where each mode is a circle. Both axes have one scale, so that it is round. */
export class Nyquist {
  #legend = element('div', { class: 'legend' });
  #canvas = element('div', { class: 'canvas square', role: 'img', 'aria-label': 'Nyquist plot' });
  root = element('div', { class: 'nyquist', hidden: true }, this.#legend, this.#canvas);

  /**
   * @param {PlotData} data
   * @param {Path} path
   * @param {Scale} view the frequencies to show
   * @param {number | null} selected
   */
  draw(data, path, view, selected) {
    const inView = (/** @type {number} */ hz) => hz >= view.low && hz <= view.high;
    const isKnown = (/** @type {Complex} */ value) => value.every(Number.isFinite);
    const { db, degrees } = data.outputs[path.output].measured[path.input];
    const measured = data.frequenciesHz.flatMap((hz, k) => (inView(hz) ? [fromPolar(db[k], degrees[k])] : []))
      .filter(isKnown);
    const model = modelGrid(data, view).filter(inView).map(hz => modelAt(data, path, hz)).filter(isKnown);
    const modes = [...data.modes.entries()].filter(([, mode]) => inView(mode.frequencyHz)).map(([k, mode]) => ({
      value: modelAt(data, path, mode.frequencyHz),
      itemStyle: { color: colour(k === selected ? 'accent' : 'part'), opacity: 1 },
      label: { show: true, formatter: () => String(k + 1), position: 'top', color: colour('ink') },
    }));
    const [xAxis, yAxis] = squareRanges([...measured, ...model]).map(range => ({
      type: 'value',
      ...range,
      ...axisStyle({
        formatter: (/** @type {number} */ at) => significant(Math.abs(at) < range.interval / 2 ? 0 : at),
      }),
    }));
    this.#legend.replaceChildren(
      element('strong', {}, 'Imaginary against real part ', element('small', {}, unitOf(data, path))),
      legendEntry({ name: 'Measured', colour: 'measured', style: 'points' }),
      legendEntry({ name: 'Model', colour: 'model' }));
    // The margins add up to the same across and down, so the square canvas holds a square plot.
    draw(this.#canvas, {
      grid: frame({ ...margin, top: 24, bottom: margin.left + margin.right - 24 }),
      xAxis,
      yAxis,
      series: [
        { type: 'scatter', data: measured, symbolSize: 6, itemStyle: { color: colour('measured'), opacity: 1 } },
        { type: 'line', data: model, showSymbol: false, lineStyle: { color: colour('model'), width: 1.4 } },
        { type: 'scatter', data: modes, symbolSize: 8, z: 4 },
      ].map(series => ({ ...series, silent: true })),
    });
  }
}

/** @param {Complex[]} points */
function squareRanges(points) {
  const own = [0, 1].map(part => roundRange(points.map(point => point[part]), divisions));
  const interval = Math.max(...own.map(range => range.interval));
  const steps = own.map(({ min, max }) => [Math.floor(min / interval + 1e-9), Math.ceil(max / interval - 1e-9)]);
  const count = Math.max(...steps.map(([low, high]) => high - low));
  return steps.map(([low, high]) => {
    const first = low - Math.floor((count - (high - low)) / 2);
    return { min: first * interval, max: (first + count) * interval, interval };
  });
}
