/**
 * @typedef {object} Turning
 * @property {(right: number, down: number) => void} turn in degrees
 * @property {(factor: number) => void} zoom
 * @property {Record<string, (() => void) | undefined>} keys further keys, by their names
 */

const degreesPerPixel = 0.5;
const degreesPerKey = 10;
const zoomPerKey = 1.25;

/**
 * Turns a picture by a drag or the arrow keys, and zooms it by a pinch, Ctrl with the wheel, or + and −.
 * @param {HTMLElement} stage
 * @param {Turning} turning
 */
export function listenForTurns(stage, { turn, zoom, keys }) {
  /** @type {Map<number, PointerEvent>} */
  const pressed = new Map();
  const distance = (/** @type {PointerEvent} */ a, /** @type {PointerEvent} */ b) =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  stage.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
  });
  stage.addEventListener('pointermove', event => {
    const last = pressed.get(event.pointerId);
    if (!last) return;
    const other = [...pressed.values()].find(finger => finger !== last);
    if (other) zoom(distance(event, other) / distance(last, other));
    else turn(degreesPerPixel * (event.clientX - last.clientX), degreesPerPixel * (event.clientY - last.clientY));
    pressed.set(event.pointerId, event);
  });
  stage.addEventListener('lostpointercapture', event => pressed.delete(event.pointerId));
  stage.addEventListener('wheel', event => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(zoomPerKey ** Math.max(-1, Math.min(1, -event.deltaY / 50)));
  }, { passive: false });

  /** @type {Turning['keys']} */
  const actions = {
    ArrowLeft: () => turn(-degreesPerKey, 0), ArrowRight: () => turn(degreesPerKey, 0),
    ArrowUp: () => turn(0, -degreesPerKey), ArrowDown: () => turn(0, degreesPerKey),
    '+': () => zoom(zoomPerKey), '=': () => zoom(zoomPerKey), '-': () => zoom(1 / zoomPerKey),
    ...keys,
  };
  stage.addEventListener('keydown', event => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  });
}
