// Draws a deflected structure on a plain canvas, in parallel projection with Z up, and the far faces first.
import { colour } from './dom.js';
import { dot, length, mix } from './motion.js';

/** @import { Structure } from './data.js' */
/** @import { Motion, Vector } from './motion.js' */

/** @typedef {{ yaw: number, pitch: number, zoom: number }} Camera angles are in degrees */
/** @typedef {{ camera: Camera, swing: number, phase: number, isStill: boolean, hasNames: boolean }} Pose */

/** @type {Record<string, Camera>} */
export const cameras = {
  '3D': { yaw: -30, pitch: 28, zoom: 1 },
  XZ: { yaw: 0, pitch: 0, zoom: 1 },
  YZ: { yaw: -90, pitch: 0, zoom: 1 },
  XY: { yaw: 0, pitch: 90, zoom: 1 },
};

/** More dots than this would hide the faces under them. */
const mostDots = 100;

const { fontFamily } = getComputedStyle(document.body);

/**
 * A structure that moves in its own plane is seen best face on.
 * @param {Structure} structure
 */
export function openingCamera({ points }) {
  const vectors = points.flatMap(({ at, shares }) => [at, ...shares.map(({ along }) => along)]);
  const flat = [1, 0, 2].findIndex(axis => vectors.every(vector => Math.abs(vector[axis]) < 1e-3));
  return cameras[['XZ', 'YZ', 'XY'][flat] ?? '3D'];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number[]} size its width and height in CSS pixels
 * @param {Structure} structure
 * @param {Motion} motion
 * @param {Pose} pose
 */
export function drawScene(canvas, [width, height], structure, motion, pose) {
  const pen = canvas.getContext('2d');
  if (!pen) return;
  pen.setTransform(canvas.width / width, 0, 0, canvas.height / height, 0, 0);
  pen.clearRect(0, 0, width, height);
  Object.assign(pen, { lineJoin: 'round', lineCap: 'round', font: `11px ${fontFamily}`, textAlign: 'center' });
  const { points, lines, faces } = structure;
  const eye = eyeOf(pose.camera);
  const project = fitted(eye, width, height, structure, pose);
  const shiftsAt = (/** @type {number} */ phase) =>
    motion.real.map((real, k) => mix(Math.cos(phase), real, -Math.sin(phase), motion.imaginary[k]));
  const placed = (/** @type {Vector[]} */ shifts) =>
    points.map(({ at }, k) => project(mix(1, at, pose.swing, shifts[k])));
  const shifts = shiftsAt(pose.phase);
  const [rest, moved] = [points.map(({ at }) => project(at)), placed(shifts)];
  const outline = [...lines, ...faces.map(face => [...face, face[0]])];

  stroke(pen, outline, rest, colour('rule'), 1);
  if (faces.length === 0) stroke(pen, rest.map((_, k) => [k, k + rest.length]), [...rest, ...moved], colour('rule'), 1);
  const levels = shifts.map(shift => (motion.axis ? dot(shift, motion.axis) : length(shift)));
  fillFaces(pen, faces, moved, levels);
  if (pose.isStill && motion.isComplex) {
    pen.setLineDash([3, 3]);
    stroke(pen, outline, placed(shiftsAt(pose.phase + Math.PI / 2)), colour('muted'), 0.7);
    pen.setLineDash([]);
  }
  stroke(pen, lines, moved, colour('model'), faces.length || lines.length > mostDots ? 0.7 : 1.6);
  const radius = Math.min(height / 80, points.length > mostDots ? 1.2 : 4);
  const hasDots = points.length <= mostDots || faces.length === 0 || points.some(({ isMeasured }) => !isMeasured);
  (hasDots ? points : []).forEach(({ isMeasured }, k) => {
    pen.beginPath();
    pen.arc(moved[k][0], moved[k][1], radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: colour(isMeasured ? 'model' : 'paper'), strokeStyle: colour('model') });
    pen.lineWidth = radius / 4;
    pen.fill();
    pen.stroke();
  });
  if (pose.hasNames) drawNames(pen, structure, rest, moved, width);
  if (structure.hasAxes) drawAxes(pen, eye, height);
}

/**
 * The directions to the right, upwards and towards the viewer.
 * @param {Camera} camera
 */
function eyeOf({ yaw, pitch }) {
  const [turn, tilt] = [yaw, pitch].map(degrees => (degrees * Math.PI) / 180);
  const [away, up] = [[Math.sin(turn), Math.cos(turn), 0], [0, 0, 1]];
  return [
    [Math.cos(turn), -Math.sin(turn), 0],
    mix(Math.sin(tilt), away, Math.cos(tilt), up),
    mix(-Math.cos(tilt), away, Math.sin(tilt), up),
  ];
}

/**
 * The projection to pixels and depth that leaves room for the widest swing of any mode.
 * @param {Vector[]} eye
 * @param {number} width
 * @param {number} height
 * @param {Structure} structure
 * @param {Pose} pose
 */
function fitted([right, up, near], width, height, { points }, { swing, camera }) {
  const padding = height / 14;
  const [across, upward] = [right, up].map(direction => {
    const places = points.map(({ at }) => dot(at, direction));
    const [low, high] = [Math.min(...places), Math.max(...places)];
    return { middle: (low + high) / 2, span: high - low + 2 * swing };
  });
  const scale = camera.zoom * Math.min((width - 2 * padding) / across.span, (height - 2 * padding) / upward.span);
  return (/** @type {Vector} */ place) => [
    width / 2 + scale * (dot(place, right) - across.middle),
    height / 2 - scale * (dot(place, up) - upward.middle),
    dot(place, near),
  ];
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} paths
 * @param {Vector[]} places
 * @param {string} strokeStyle
 * @param {number} lineWidth
 */
function stroke(pen, paths, places, strokeStyle, lineWidth) {
  pen.beginPath();
  for (const path of paths) path.forEach((k, step) => pen[step ? 'lineTo' : 'moveTo'](places[k][0], places[k][1]));
  Object.assign(pen, { strokeStyle, lineWidth }).stroke();
}

/**
 * A face is blue or orange by the way that it has moved, and pale near a nodal line.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} faces
 * @param {Vector[]} places
 * @param {number[]} levels from −1 to 1, by point
 */
function fillFaces(pen, faces, places, levels) {
  const mean = (/** @type {number[]} */ face, /** @type {(k: number) => number} */ value) =>
    face.reduce((sum, k) => sum + value(k), 0) / face.length;
  const byDepth = faces.map(face => ({ face, depth: mean(face, k => places[k][2]) })).sort((a, b) => a.depth - b.depth);
  for (const { face } of byDepth) {
    const level = mean(face, k => levels[k]);
    stroke(pen, [[...face, face[0]]], places, colour('model'), 0.7);
    pen.fillStyle = `hsl(${level < 0 ? 32 : 200} 68% ${97 - 52 * Math.abs(level)}% / 0.9)`;
    pen.fill();
  }
}

/**
 * Names as many points as there is room for. The choice rests on their places at rest, so that names do not flicker.
 * @param {CanvasRenderingContext2D} pen
 * @param {Structure} structure
 * @param {Vector[]} rest
 * @param {Vector[]} moved
 * @param {number} width
 */
function drawNames(pen, { points }, rest, moved, width) {
  const [gap, lineHeight, lift] = [12, 22, 8];
  /** @type {{ k: number, half: number }[]} */
  const named = [];
  Object.assign(pen, { fillStyle: colour('ink'), strokeStyle: colour('paper'), lineWidth: 3 });
  points.forEach(({ name }, k) => {
    const half = pen.measureText(name).width / 2;
    const collides = named.some(other => Math.abs(rest[other.k][1] - rest[k][1]) < lineHeight
      && Math.abs(rest[other.k][0] - rest[k][0]) < half + other.half + gap);
    if (collides) return;
    named.push({ k, half });
    const [at, y] = moved[k];
    const x = at < 0 || at > width ? at : Math.max(half, Math.min(width - half, at));
    pen.strokeText(name, x, y - lift);
    pen.fillText(name, x, y - lift);
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Vector[]} eye
 * @param {number} height
 */
function drawAxes(pen, [right, up], height) {
  const reach = Math.min(20, height / 12);
  const [x, y] = [reach + 12, height - reach - 10];
  pen.fillStyle = colour('muted');
  ['X', 'Y', 'Z'].forEach((name, axis) => {
    const [across, upward] = [right[axis], -up[axis]];
    // An axis that points at the viewer has no length to draw.
    if (Math.hypot(across, upward) < 0.2) return;
    stroke(pen, [[0, 1]], [[x, y], [x + reach * across, y + reach * upward]], colour('muted'), 1);
    pen.fillText(name, x + (reach + 7) * across, y + (reach + 7) * upward + 4);
  });
}
