// The settings for the next identification of the run on show: the fields of a form, and what was chosen by a click.
import { find } from '../result/dom.js';
import { on, send } from './api.js';
import { fieldNames, readField, writeField } from './fields.js';
import { isBusy } from './labels.js';
import { showFormError } from './wording.js';

/** @import { Choices, Identification, Run } from './types.js' */

export const form = find(document, '#again', HTMLFormElement);
const errorLine = find(form, '#again-error', HTMLElement);
const more = find(form, '#more', HTMLButtonElement);

let id = '';

/** Counts the times that the settings were read afresh from a run, which drops what had been chosen. */
export let visit = 0;

/** @type {Choices} */
let choices = {};

/** @type {Choices} the guessed roles on show, which pressing Identify confirms */
let guess = {};

/** Why the choices cannot be sent as they are. */
let objection = '';

on(form, 'submit', () => identify());
more.addEventListener('click', () => showMore(more.ariaExpanded !== 'true'));

/** @param {Run} run */
export function followSettings(run) {
  const hasSamples = run.files.some(file => file === 'record.rig' || file === 'upload.dat');
  find(form, '.primary', HTMLButtonElement).disabled = isBusy(run) || !hasSamples;
  if (run.id === id) return;
  id = run.id;
  visit++;
  const [names, stored] = [fieldNames(form), new Map(Object.entries(run.identification))];
  names.forEach(name => writeField(form, name, stored.get(name)));
  choices = Object.fromEntries([...stored].filter(([name]) => !names.includes(name)));
  [guess, objection] = [{}, ''];
  showMore(false);
  showFormError(form, errorLine, null);
}

/** @returns {Identification} */
export function settings() {
  return { ...choices, ...Object.fromEntries(fieldNames(form).map(name => [name, readField(form, name)])) };
}

/**
 * @param {Choices} change
 * @param {string} [problem] why Identify must wait; empty once it need not
 */
export function choose(change, problem = objection) {
  choices = { ...choices, ...change };
  objection = problem;
  showFormError(form, errorLine, objection || null);
}

/** @param {Choices} roles */
export function offerGuess(roles) {
  guess = roles;
}

/** @param {Choices} [change] kept only if the daemon takes it */
export async function identify(change = {}) {
  try {
    if (objection) throw new Error(objection);
    await send('POST', `runs/${id}/identify`, { ...guess, ...settings(), ...change });
    choose({ ...guess, ...choices, ...change });
    location.hash = `#/runs/${id}/result`;
  } catch (error) {
    showFormError(form, errorLine, error);
    if (form.querySelector('#more-settings [aria-invalid]')) showMore(true);
  }
}

/** @param {boolean} shown */
export function showMore(shown) {
  more.ariaExpanded = String(shown);
  find(form, '#more-settings', HTMLElement).hidden = !shown;
}

/**
 * Opens the further settings if a message asks for one of them.
 * @param {string} message
 */
export function offerRemedy(message) {
  if (/--(rate|time|uneven|decimal|separator|encoding|sheet|gaps|frf)\b/.test(message)) showMore(true);
}
