import { margin } from './chart.js';

/**
 * What the pointer does over a plot. Places are shares of the plotting area's width.
 * @typedef {object} Gestures
 * @property {(at: number | null, dragStart: number | null) => void} point null once the mouse has left
 * @property {(from: number, to: number) => void} drag
 * @property {(at: number) => void} click
 * @property {() => void} doubleClick
 * @property {Record<string, ((event: KeyboardEvent) => void) | undefined>} keys
 */

const leastDragPixels = 8;

/** @param {HTMLElement} stack */
export function plotWidth(stack) {
  return stack.clientWidth - margin.left - margin.right;
}

/**
 * @param {HTMLElement} stack
 * @param {Gestures} gestures
 */
export function listen(stack, { point, drag, click, doubleClick, keys }) {
  /** @type {number | null} */
  let dragStart = null;
  const shareAt = (/** @type {PointerEvent} */ event) =>
    Math.min(1, Math.max(0, (event.clientX - stack.getBoundingClientRect().left - margin.left) / plotWidth(stack)));

  stack.addEventListener('pointerdown', event => {
    if (event.button !== 0 || isOnControl(event)) return;
    stack.setPointerCapture(event.pointerId);
    dragStart = shareAt(event);
    point(dragStart, dragStart);
  });
  stack.addEventListener('pointermove', event => point(shareAt(event), dragStart));
  stack.addEventListener('pointerup', event => {
    if (dragStart === null) return;
    const [from, to] = [dragStart, shareAt(event)].sort((a, b) => a - b);
    dragStart = null;
    if ((to - from) * plotWidth(stack) >= leastDragPixels) drag(from, to);
    else click(shareAt(event));
    point(shareAt(event), null);
  });
  stack.addEventListener('dblclick', event => isOnControl(event) || doubleClick());
  stack.addEventListener('pointercancel', () => (dragStart = null));
  stack.addEventListener('pointerleave', event => event.pointerType === 'mouse' && point(null, null));
  stack.addEventListener('keydown', event => {
    const isModified = event.ctrlKey || event.metaKey || event.altKey;
    const action = isModified || isOnControl(event) ? undefined : keys[event.key];
    if (action) event.preventDefault();
    action?.(event);
  });
}

/** @param {Event} event */
function isOnControl({ target }) {
  return target instanceof Element && target.closest('button, input, select, label') !== null;
}
