import { axisStyle, draw, frame } from './chart.js';
import { colour, element, significant } from './dom.js';

/** @import { PlotData } from './data.js' */

/**
 * One small plot for each mode: how far each point moves, the largest being 1.
 * @param {Element} parent
 * @param {PlotData} data
 */
export function drawShapes(parent, data) {
  const isComplex = data.modes.some(mode => mode.shape.imaginary.some(value => Math.abs(value) >= 0.01));
  const points = data.points ?? data.outputs;
  const key = points.map((point, k) => `${k + 1} ${point.name}`).join(' · ');
  parent.after(
    element(
      'p',
      { class: 'caption' },
      `Points: ${key}.${isComplex ? ' Bars are the real part, dots the imaginary part.' : ''}`));
  const dots = { symbolSize: 4, itemStyle: { color: colour('part'), opacity: 1 } };
  data.modes.forEach((mode, k) => {
    const canvas = element(
      'div',
      { class: 'canvas small', role: 'img', 'aria-label': `Shape of mode ${k + 1}: ${mode.shape.real.join(', ')}` });
    parent.append(
      element(
        'figure',
        {},
        element('figcaption', {}, element('strong', {}, `Mode ${k + 1}`), ` ${significant(mode.frequencyHz)} Hz`),
        canvas));
    draw(canvas, {
      grid: frame({ left: 24, right: 10, top: 8, bottom: 22 }),
      tooltip: { trigger: 'axis', renderMode: 'richText', confine: true },
      xAxis: {
        type: 'category', data: points.map((_, point) => point + 1), ...axisStyle({ formatter: '{value}' }),
        splitLine: { show: false },
      },
      yAxis: { min: -1, max: 1, interval: 1, ...axisStyle() },
      series: [
        { name: 'Real', type: 'bar', data: mode.shape.real, barMaxWidth: 18, itemStyle: { color: colour('accent') } },
        ...(isComplex ? [{ name: 'Imaginary', type: 'scatter', data: mode.shape.imaginary, ...dots }] : []),
      ],
    });
  });
}
