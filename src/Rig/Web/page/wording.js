// The daemon's messages name config keys, JSON fields and flags. On the page they name what the user can see.
import { messageOf } from './api.js';
import { fieldNames, fieldsNamed, labelOf } from './fields.js';

/** @type {Record<string, string | undefined>} */
const flags = {
  input: 'the role Input', output: 'the role Output', reference: 'the role Reference', from: '“Start”', to: '“End”',
  rate: '“Rate”', time: '“Time column”', 'time-unit': '“Time unit”', uneven: '“Uneven time stamps”',
  decimal: '“Decimal mark”', separator: '“Separator”', encoding: '“Encoding”', band: 'the band',
  modes: '“Mode count”', sensor: '“Sensor”', hold: '“Hold”', delay: '“Delay”',
  'add-mode': '“Add a mode”', 'strike-mode': '“Strike out”', sheet: '“Sheet”', gaps: '“Gaps”',
  roving: '“Moved between files”', frf: '“Frequency responses”', 'frf-form': '“Response columns”',
  'driving-point': '“Driving point”', motion: '“With no input”', geometry: 'a geometry',
};

/** @type {Record<string, string | undefined>} the names that no one label of a form stands for */
const keys = {
  'excitation.band_hz': 'the band', bandHz: 'the band', 'drive.limit_v': 'the drive’s limit',
  everySeconds: 'the time between runs, in seconds,',
};

/** @param {string} message */
export function inPageWords(message) {
  return message
    .replaceAll('excitation.peak_v', '“Peak”')
    .replaceAll('experiment.duration_s', '“Duration”')
    .replaceAll('procedure.lowest_level', '“Lowest”')
    .replaceAll('procedure.survey_s', '“Survey”')
    .replaceAll('procedure.forget_s', '“Forget after”')
    .replaceAll('--input none', 'every sensor the role Output')
    .replace(/--(input|output|reference) (\d+)/g, (_, flag, number) => `channel ${number} ${flags[flag]}`)
    .replace(
      /(?<![\w-])--([a-z]+(?:-[a-z]+)?)/g, (whole, flag) => (Object.hasOwn(flags, flag) && flags[flag]) || whole);
}

/**
 * Shows why a form was refused, and marks the field at fault.
 * @param {HTMLFormElement} form
 * @param {HTMLElement} line
 * @param {unknown} error null to clear it
 */
export function showFormError(form, line, error) {
  const names = fieldNames(form);
  const message = error === null ? '' : messageOf(error).replace(/^.*?: (?=\w+\.\w+ )|^the overrides: /, '');
  const [culprit] = message.split(' ');
  names.forEach(
    name => fieldsNamed(form, name).forEach(field => (field.ariaInvalid = name === culprit ? 'true' : null)));
  // A plain word such as "modes" is a field's name only where it opens the message.
  const text = message.replace(/^\w+(?= )|\b[a-z]+\.[a-z_]+\b/g, word =>
    (Object.hasOwn(keys, word) && keys[word])
      || (names.includes(word) ? `“${labelOf(fieldsNamed(form, word)[0])}”` : word));
  line.textContent = inPageWords(text.charAt(0).toUpperCase() + text.slice(1));
}
