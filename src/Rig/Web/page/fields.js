// Moves values between a form and JSON. Two fields of one name are a band; an empty field is null.

/**
 * @param {HTMLFormElement} form
 * @param {string} name
 */
export function fieldsNamed(form, name) {
  return /** @type {HTMLInputElement[]} */ ([...form.querySelectorAll(`[name="${name}"]`)]);
}

/** @param {HTMLFormElement} form */
export function fieldNames(form) {
  return [...new Set([...form.querySelectorAll('[name]')].map(field => field.getAttribute('name') ?? ''))];
}

/**
 * @param {HTMLFormElement} form
 * @param {string} name
 * @returns {unknown}
 */
export function readField(form, name) {
  const values = fieldsNamed(form, name).map(valueOf);
  if (values.length === 1 || values.every(value => value === null)) return values[0];
  if (values.includes(null)) throw new Error('Give both edges of the band, or neither.');
  return values;
}

/**
 * @param {HTMLFormElement} form
 * @param {string} name
 * @param {unknown} value
 */
export function writeField(form, name, value) {
  fieldsNamed(form, name).forEach((field, k, all) => {
    const own = all.length > 1 && Array.isArray(value) ? value[k] : value;
    if (field.type === 'checkbox') field.checked = Boolean(own);
    else field.value = Array.isArray(own) ? own.join(', ') : String(own ?? '');
  });
}

/**
 * A field as it was typed, right or wrong, in the form that {@link writeField} takes.
 * @param {HTMLFormElement} form
 * @param {string} name
 */
export function textOf(form, name) {
  const texts = fieldsNamed(form, name).map(field => (field.type === 'checkbox' ? field.checked : field.value));
  return texts.length === 1 ? texts[0] : texts;
}

/** @param {HTMLInputElement} field */
function valueOf(field) {
  if (field.type === 'checkbox') return field.checked;
  if (field.validity.badInput) throw new Error(`“${labelOf(field)}” is not a number.`);
  const text = field.value.trim();
  if (text === '') return null;
  if (field.type === 'number') return field.valueAsNumber;
  if (field.dataset.list === 'names') return namesIn(text);
  // A word among numbers is sent as it is, so that the daemon's message names it.
  if (field.dataset.list !== 'numbers') return text;
  return text.split(/[,;\s]+/).filter(Boolean).map(word => (Number.isFinite(Number(word)) ? Number(word) : word));
}

/**
 * Names with commas between, or a count that stands for the numbers up to it.
 * @param {string} text
 */
function namesIn(text) {
  return /^\d{1,3}$/.test(text)
    ? Array.from({ length: Number(text) }, (_, k) => String(k + 1))
    : text.split(',').map(name => name.trim()).filter(Boolean);
}

/** @param {HTMLInputElement} field */
export function labelOf(field) {
  return [...field.labels?.[0].childNodes ?? []].find(part => part instanceof Text)?.textContent?.trim() ?? field.name;
}
