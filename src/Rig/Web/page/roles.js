// The controls over each channel's trace: its role, its unit and what its sensor measures.
import { press, switcher } from '../result/controls.js';
import { element, significant } from '../result/dom.js';
import { readField, writeField } from './fields.js';
import { choose, form, settings } from './identify.js';

/** @import { Channel, Role } from './types.js' */

/** @type {Role[]} */
const roles = ['input', 'reference', 'output', 'unused'];
const sensors = ['', 'displacement', 'velocity', 'acceleration'];

/**
 * The settings that give the channels their roles. Numbers serve every file of a test, whatever its columns are called.
 * @param {Channel[]} channels
 */
export function rolesOf(channels) {
  const [inputs, references, outputs] = roles.map(wanted =>
    channels.flatMap((channel, k) => (channel.role === wanted ? [String(k + 1)] : [])));
  const orNone = (/** @type {string[]} */ numbers) => (numbers.length ? numbers : ['none']);
  return { inputs: orNone(inputs), outputs, references: orNone(references) };
}

export class ChannelControls {
  /** @type {Map<number, { root: HTMLElement, show: (channel: Channel) => void }>} */
  #rows = new Map();
  /** @type {Channel[]} */
  #channels = [];
  /** @type {Role[] | null} roles that cannot be sent yet, which the daemon would fill in unasked */
  #unfinished = null;
  #guessesSensor;
  #onChange;

  /**
   * @param {boolean} guessesSensor whether the units settle the sensor until the user does
   * @param {() => void} onChange
   */
  constructor(guessesSensor, onChange) {
    this.#guessesSensor = guessesSensor;
    this.#onChange = onChange;
  }

  /** @param {Channel[]} channels */
  follow(channels) {
    this.#channels = channels;
    this.#unfinished?.forEach((role, k) => channels[k] && (channels[k].role = role));
    const guesses = new Set(channels.filter(({ role }) => role === 'output').map(({ sensor }) => sensor));
    if (this.#guessesSensor) writeField(form, 'sensor', guesses.size === 1 ? [...guesses][0] : null);
    this.#rows.forEach((row, index) => channels[index] && row.show(channels[index]));
  }

  keepSensor() {
    this.#guessesSensor = false;
  }

  /** @param {number} index */
  headingOf(index) {
    const row = this.#rows.get(index) ?? this.#makeRow(index);
    this.#rows.set(index, row);
    return row.root;
  }

  /** @param {number} index */
  #makeRow(index) {
    const own = () => this.#channels[index];
    const [title, clipped] = [element('strong'), element('span', { class: 'state failed flagged' })];
    const names = roles.map(role => role[0].toUpperCase() + role.slice(1));
    const role = switcher('', names, 0, k => this.#assign(index, roles[k]));
    /** @type {HTMLInputElement} */
    const unit = element('input', { list: 'units', placeholder: 'unit', maxlength: 40, change: () => {
      choose({ units: { ...settings().units, [own().name]: unit.value } });
      this.#onChange();
    } });
    /** @type {HTMLSelectElement} */
    const sensor = element('select', { title: 'All outputs are taken to measure the same', change: () => {
      this.keepSensor();
      writeField(form, 'sensor', sensor.value);
      this.follow(this.#channels);
    } }, ...sensors.map(value => element('option', { value }, value || 'sensor: auto')));
    const show = (/** @type {Channel} */ { name, clipping, samples, ...channel }) => {
      title.replaceChildren(element('small', {}, `${index + 1} `), (title.title = name));
      [role.ariaLabel, unit.ariaLabel, sensor.ariaLabel] = ['Role', 'Unit', 'Sensor'].map(what => `${what} of ${name}`);
      press(role, roles.indexOf(channel.role));
      if (document.activeElement !== unit) unit.value = channel.unit ?? '';
      sensor.value = String(readField(form, 'sensor') ?? '');
      sensor.hidden = channel.role !== 'output';
      clipped.hidden = !clipping;
      clipped.textContent = `${significant((100 * (clipping?.samples ?? 0)) / samples, 2)} % clipped`;
    };
    show(own());
    return { root: element('span', { class: 'channel' }, title, role, unit, sensor, clipped), show };
  }

  /**
   * @param {number} index
   * @param {Role} role
   */
  #assign(index, role) {
    this.#channels[index].role = role;
    const has = (/** @type {Role} */ wanted) => this.#channels.some(channel => channel.role === wanted);
    const lacking = !has('output') ? 'output' : has('reference') && !has('input') ? 'input for the reference' : null;
    this.#unfinished = lacking && this.#channels.map(channel => channel.role);
    if (lacking) choose({}, `Choose at least one ${lacking}.`);
    else choose(rolesOf(this.#channels), '');
    this.follow(this.#channels);
    this.#onChange();
  }
}
