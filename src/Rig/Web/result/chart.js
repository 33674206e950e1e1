import { colour, significant } from './dom.js';

/** The pixels to the left and right of every plotting area, so that stacked panes line up. */
export const margin = { left: 62, right: 14 };

/** The width of a plot on an A4 or Letter sheet, in CSS pixels. */
const printWidth = 680;

/** A value that passes a round limit by this share of a step, which no one can see, does not widen the axis. */
const hair = 1e-3;

const { fontFamily } = getComputedStyle(document.body);

/** @type {Map<HTMLElement, EChart>} */
const charts = new Map();

const resizes = new ResizeObserver(entries => {
  for (const { target, contentRect } of entries) {
    const chart = charts.get(/** @type {HTMLElement} */ (target));
    const fits = chart?.getWidth() === target.clientWidth && chart.getHeight() === target.clientHeight;
    if (contentRect.width > 0 && !fits) chart?.resize({ width: 'auto', height: 'auto' });
  }
});

/** @type {Element[]} */
let unfolded = [];

// A sheet is laid out with no chance to redraw, so every fold is opened and every plot drawn at its width beforehand.
addEventListener('beforeprint', () => {
  unfolded = [...document.querySelectorAll('article details:not([open], .bulky)')];
  for (const fold of unfolded) {
    fold.toggleAttribute('open', true);
    fold.dispatchEvent(new Event('unfolded'));
  }
  resizeAll(host => (host.matches('.square') ? 'auto' : printWidth / (host.matches('.channels *') ? 2 : 1)));
});
addEventListener('afterprint', () => {
  unfolded.forEach(fold => fold.toggleAttribute('open', false));
  resizeAll(() => 'auto');
});

/** @param {(host: HTMLElement) => number | 'auto'} width */
function resizeAll(width) {
  for (const [host, chart] of charts) {
    chart.resize({ width: width(host), height: 'auto' });
    chart.getZr().flush();
  }
}

/**
 * Draws an ECharts option in an element, and keeps it fitted there.
 * @param {HTMLElement} host
 * @param {object} option
 */
export function draw(host, option) {
  releaseDetached();
  const chart = charts.get(host) ?? echarts.init(host, null, { renderer: 'svg' });
  if (!charts.has(host)) resizes.observe(host);
  charts.set(host, chart);
  chart.setOption({ animation: false, textStyle: { fontFamily }, ...option }, true);
}

function releaseDetached() {
  for (const [host, chart] of charts) {
    if (host.isConnected) continue;
    resizes.unobserve(host);
    chart.dispose();
    charts.delete(host);
  }
}

/**
 * The look that every axis shares.
 * @param {object} label what differs for this axis's labels
 */
export function axisStyle(label = {}) {
  const formatter = (/** @type {number} */ value) => significant(value, 10);
  return {
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { show: true, lineStyle: { color: colour('grid') } },
    axisLabel: { color: colour('muted'), fontSize: 11, hideOverlap: true, formatter, ...label },
  };
}

/**
 * A framed plotting area that stays exactly where it is put.
 * @param {{ left: number, right: number, top: number, bottom: number }} margins
 */
export function frame(margins) {
  return { ...margins, show: true, borderColor: colour('rule'), outerBoundsMode: 'none' };
}

/**
 * Round limits that hold some values, in about so many steps.
 * @param {number[]} values
 * @param {number} steps
 */
export function roundRange(values, steps) {
  if (values.length === 0) return { min: -1, max: 1, interval: 1 };
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const rough = (high - low || Math.abs(high) || 1) / steps;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const interval = decade * ([1, 2, 5].find(step => step * decade >= rough) ?? 10);
  const min = interval * Math.floor(low / interval + hair);
  return { min, max: Math.max(min + interval, interval * Math.ceil(high / interval - hair)), interval };
}
