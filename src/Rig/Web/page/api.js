import { find } from '../result/dom.js';

/** The daemon's answer to a request that it would not carry out. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} route what follows /api/
 * @param {RequestInit} [request]
 */
export async function call(route, request) {
  const response = await fetch(`api/${route}`, request).catch(() => {
    throw new Error('The daemon does not answer.');
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(problem.error ?? `The daemon answered ${response.status}.`, response.status);
}

/** @param {string} route */
export async function get(route) {
  return (await call(route)).json();
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} body
 */
export async function send(method, route, body = {}) {
  const headers = { 'Content-Type': 'application/json' };
  return (await call(route, { method, body: JSON.stringify(body), headers })).json();
}

const banner = find(document, '#alert', HTMLElement);
find(banner, 'button', HTMLButtonElement).addEventListener('click', () => (banner.hidden = true));

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {unknown} error */
export function complain(error) {
  find(banner, 'span', HTMLElement).textContent = messageOf(error);
  banner.hidden = false;
}

/**
 * Does something on an event in place of the browser's default, and shows its error if it fails.
 * @param {EventTarget} target
 * @param {string} type
 * @param {(event: Event) => Promise<unknown>} action
 */
export function on(target, type, action) {
  target.addEventListener(type, reporting(action));
}

/**
 * The listener that {@link on} adds.
 * @param {(event: Event) => Promise<unknown>} action
 */
export function reporting(action) {
  return (/** @type {Event} */ event) => {
    event.preventDefault();
    banner.hidden = true;
    action(event).catch(complain);
  };
}

/** Makes a guard for requests that may overtake each other: only the latest one's answer is let through. */
export function latestOnly() {
  let latest = 0;
  /**
   * @template T
   * @param {Promise<T>} request
   * @returns {Promise<T | null>}
   */
  return async request => {
    const mine = ++latest;
    await request.catch(() => null);
    return mine === latest ? request : null;
  };
}
