import { button, press, switcher } from './controls.js';
import { element, significant } from './dom.js';
import { motionOf, structureOf } from './motion.js';
import { cameras, drawScene, openingCamera } from './scene.js';
import { listenForTurns } from './turning.js';

/** @import { PlotData } from './data.js' */
/** @import { Camera } from './scene.js' */

/** Slow enough to follow, whatever the mode's own frequency. */
const cycleMilliseconds = 1800;

/** The largest motion as a share of the structure's size, at first and at its limits. */
const swings = { value: 0.12, min: 0.02, max: 0.3, step: 0.01 };

/** A still picture's size in CSS pixels, and its dots for each, which keep it sharp on paper. */
const [stillSize, stillDensity] = [[220, 150], 3];

/** Up to this many points have their names on from the start. */
const mostNamed = 40;

const calm = matchMedia('(prefers-reduced-motion: reduce)');
const help = 'Drag or use the arrow keys to turn it. Pinch, + and − zoom, 0 resets, Space pauses, and Page Up and Page '
  + 'Down change the mode.';

/** One mode in motion, beside a still picture of each. The still ones choose the mode, and are what is printed. */
export class ShapeView {
  #data;
  #structure;
  #motions;
  #pose;
  #mode = 0;
  #isPlaying = !calm.matches;
  #isInSight = false;
  #frame = 0;
  #stillsTimer = 0;
  #stage = element('canvas', { class: 'stage', tabindex: 0, role: 'application', 'aria-roledescription': '3D view' });
  #title = element('p', { 'aria-live': 'polite' });
  #values = element('tbody');
  #pause = button('', () => this.#play(!this.#isPlaying), { class: 'quiet' });
  #views = switcher('Viewpoint', Object.keys(cameras), 0, k => this.#look(Object.values(cameras)[k]));
  #stills;

  /**
   * @param {Element} parent
   * @param {PlotData} data
   */
  constructor(parent, data) {
    this.#data = data;
    const structure = (this.#structure = structureOf(data));
    this.#motions = data.modes.map(mode => motionOf(structure, mode.shape));
    const camera = openingCamera(structure);
    this.#pose = { camera, swing: swings.value, phase: 0, hasNames: structure.points.length <= mostNamed };
    const [width, height] = stillSize.map(side => side * stillDensity);
    this.#stills = data.modes.map((_, k) => element('button', { type: 'button', click: () => this.show(k) },
      element('span', {}, ...this.#heading(k)), element('canvas', { width, height, 'aria-hidden': 'true' })));
    parent.append(
      element('div', { class: 'moving' }, this.#title, this.#controls(), this.#stage,
        element('p', { class: 'caption' }, help)),
      element('div', { class: 'stills', role: 'group', 'aria-label': 'Mode to show' }, ...this.#stills));
    parent.after(element('p', { class: 'caption' }, this.#remarks()), this.#table());
    this.#listen();
    this.show(0);
    this.#look(camera);
    this.#drawStills();
    this.#play(this.#isPlaying);
  }

  /** @param {number} mode */
  show(mode) {
    const { real, imaginary } = this.#data.modes[(this.#mode = mode)].shape;
    const names = (this.#data.points ?? this.#data.outputs).map(({ name }) => name);
    const sizes = real.map((part, k) => Math.hypot(part, imaginary[k]));
    const largest = `moves most at ${names[sizes.indexOf(Math.max(...sizes))]}`;
    this.#title.replaceChildren(...this.#heading(mode), `, ${largest}`);
    this.#stage.ariaLabel = `Shape of mode ${mode + 1}, which ${largest}. ${help}`;
    this.#stills.forEach((still, k) => (still.ariaPressed = String(k === mode)));
    this.#values.replaceChildren(...names.map((name, k) => element('tr', {}, element('th', { scope: 'row' }, name),
      ...[sizes[k].toFixed(3), String(Math.round((Math.atan2(imaginary[k] + 0, real[k]) * 180) / Math.PI))]
        .map(text => element('td', { class: 'number' }, text)))));
    this.#redraw();
  }

  /** @param {number} mode */
  #heading(mode) {
    return [element('strong', {}, `Mode ${mode + 1}`), ` ${significant(this.#data.modes[mode].frequencyHz)} Hz`];
  }

  #remarks() {
    const { points, remarks, hasAxes } = this.#structure;
    const names = points.map(({ name }) => name || 'one sensor');
    return [
      !hasAxes && points.length <= mostNamed && `Points: ${names.join(' · ')}.`,
      remarks,
      this.#motions.some(motion => motion.isComplex) && 'Dashes show a complex shape a quarter of a cycle later.',
    ].filter(Boolean).join(' ');
  }

  #controls() {
    const size = element('input', { type: 'range', ...swings });
    const names = element('input', { type: 'checkbox', checked: this.#pose.hasNames });
    // A slider rounds its first value before it knows its step.
    size.valueAsNumber = swings.value;
    const input = () => {
      Object.assign(this.#pose, { swing: size.valueAsNumber, hasNames: names.checked });
      this.#look(this.#pose.camera);
    };
    return element('div', { class: 'controls', input }, this.#pause, this.#views,
      element('label', { class: 'chooser' }, 'Size', size), element('label', { class: 'chooser' }, names, 'Names'));
  }

  #table() {
    const headings = ['Point', 'Size', 'Phase (°)'].map((name, k) =>
      element('th', { scope: 'col', class: k ? 'number' : '' }, name));
    return element('details', { class: 'entries' }, element('summary', {}, 'This shape in numbers'),
      element('div', { class: 'scroll', tabindex: 0 },
        element('table', {}, element('thead', {}, element('tr', {}, ...headings)), this.#values)));
  }

  #listen() {
    const step = (/** @type {number} */ by) => () =>
      this.show((this.#mode + by + this.#motions.length) % this.#motions.length);
    const reset = () => this.#look(openingCamera(this.#structure));
    listenForTurns(this.#stage, {
      turn: (right, down) => {
        const { yaw, pitch, zoom } = this.#pose.camera;
        this.#look({ yaw: yaw + right, pitch: Math.max(-90, Math.min(90, pitch + down)), zoom });
      },
      zoom: factor =>
        this.#look({ ...this.#pose.camera, zoom: Math.max(0.5, Math.min(8, this.#pose.camera.zoom * factor)) }),
      keys: { 0: reset, ' ': () => this.#play(!this.#isPlaying), PageUp: step(-1), PageDown: step(1) },
    });
    this.#stage.addEventListener('dblclick', reset);
    new ResizeObserver(() => this.#redraw()).observe(this.#stage);
    new IntersectionObserver(entries => {
      this.#isInSight = entries[entries.length - 1].isIntersecting;
      this.#redraw();
    }).observe(this.#stage);
    calm.onchange = () => this.#play(!calm.matches);
  }

  /** @param {boolean} isPlaying */
  #play(isPlaying) {
    this.#isPlaying = isPlaying;
    this.#pause.textContent = isPlaying ? 'Pause' : 'Play';
    this.#redraw();
  }

  /** @param {Camera} camera */
  #look(camera) {
    this.#pose.camera = camera;
    press(this.#views, Object.values(cameras).indexOf(camera));
    this.#redraw();
    // Forty pictures cannot keep up with a drag, so they follow when it rests.
    clearTimeout(this.#stillsTimer);
    this.#stillsTimer = setTimeout(() => this.#drawStills(), 150);
  }

  #drawStills() {
    const pose = { ...this.#pose, camera: { ...this.#pose.camera, zoom: 1 }, isStill: true, hasNames: false };
    this.#stills.forEach((still, k) => drawScene(
      /** @type {HTMLCanvasElement} */ (still.lastChild), stillSize, this.#structure, this.#motions[k], pose));
  }

  /** Draws the next frame, and goes on only while the picture moves and can be seen. */
  #redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(now => {
      this.#frame = 0;
      const size = [this.#stage.clientWidth, this.#stage.clientHeight];
      if (size.includes(0)) return;
      const [width, height] = size.map(side => Math.round(side * devicePixelRatio));
      if (this.#stage.width !== width || this.#stage.height !== height) Object.assign(this.#stage, { width, height });
      const phase = this.#isPlaying ? (2 * Math.PI * now) / cycleMilliseconds : 0;
      const pose = { ...this.#pose, phase, isStill: !this.#isPlaying };
      drawScene(this.#stage, size, this.#structure, this.#motions[this.#mode], pose);
      if (this.#isPlaying && this.#isInSight) this.#redraw();
    });
  }
}
