// A pane's lines and marks, as ECharts wants them.
import { colour } from './dom.js';

/** @import { Line, Mark, Point } from './pane.js' */
/** @import { Scale } from './scale.js' */

const widths = { solid: 1.4, wide: 3, steps: 1.2, guide: 1, faint: 1, points: 0, dots: 0 };

/** The room that one letter of a mark's label takes. */
const letterPixels = 7;

/**
 * @param {Line} line
 * @param {Point[]} points
 * @param {number} wrap
 */
export function lineSeries({ colour: name, style = 'solid', errors }, points, wrap) {
  const color = colour(name);
  const common = { type: 'line', silent: true, showSymbol: false, itemStyle: { color } };
  const jumps = (/** @type {number} */ k) => Math.abs((points[k].y ?? NaN) - (points[k - 1]?.y ?? NaN)) > wrap;
  const curve = {
    ...common,
    data: points.flatMap(({ x, y }, k) => (jumps(k) ? [[x, null], [x, y]] : [[x, y]])),
    step: style === 'steps' && 'end',
    showSymbol: widths[style] === 0,
    symbol: 'circle',
    symbolSize: style === 'dots' ? 4 : 7,
    lineStyle: { color, width: widths[style], type: style === 'guide' ? [4, 3] : 'solid' },
  };
  if (!errors) return [curve];
  const bars = points.flatMap(({ x, y, error }) => (y === null ? [] : [[x, y - error], [x, y + error], [x, null]]));
  return [{ ...common, data: bars, lineStyle: { color, width: 1.2 } }, curve];
}

/**
 * @param {Mark[]} marks
 * @param {number[][]} shaded
 * @param {Scale} view
 * @param {number} width of the plotting area
 */
export function markSeries(marks, shaded, view, width) {
  const inView = marks.filter(mark => mark.x >= view.low && mark.x <= view.high);
  const labelled = roomyLabels(inView, mark => width * view.share(mark.x));
  const areas = shaded.map(([low, high]) => [Math.max(low, view.low), Math.min(high, view.high)]);
  return {
    type: 'line',
    data: [],
    markLine: {
      silent: true,
      symbol: 'none',
      precision: 10,
      z: 1,
      data: inView.map(mark => ({
        xAxis: mark.x,
        lineStyle: { color: colour(mark.colour ?? 'rule'), type: 'solid', width: mark.colour ? 1.5 : 1 },
        label: {
          formatter: () => (labelled.has(mark) ? mark.label : ''),
          color: colour(mark.colour ?? 'muted'),
          fontSize: 11,
          fontWeight: mark.colour ? 'bold' : 'normal',
          align: mark.label.length > 2 && view.share(mark.x) > 0.9 ? 'right' : 'center',
          distance: 3,
        },
      })),
    },
    markArea: {
      silent: true,
      z: 5,
      itemStyle: { color: colour('rule'), opacity: 0.6 },
      data: areas.filter(([low, high]) => high > low).map(area => area.map(xAxis => ({ xAxis }))),
    },
  };
}

/**
 * The marks whose labels fit a letter apart, so that 1 and 2 do not read as 12. A coloured one has the first claim.
 * @param {Mark[]} marks
 * @param {(mark: Mark) => number} pixelOf
 */
function roomyLabels(marks, pixelOf) {
  /** @type {Mark[]} */
  const kept = [];
  for (const mark of [...marks.filter(one => one.colour), ...marks.filter(one => !one.colour)]) {
    const clears = (/** @type {Mark} */ other) =>
      Math.abs(pixelOf(mark) - pixelOf(other)) > letterPixels * ((mark.label.length + other.label.length) / 2 + 1);
    if (kept.every(clears)) kept.push(mark);
  }
  return new Set(kept);
}
