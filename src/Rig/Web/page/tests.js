// The kinds of test that the Bench can start, and which of the form's fields each one has.

/** @type {Record<string, { start: string, about: string }>} */
export const tests = {
  single: { start: 'Start run', about: '' },
  precision: {
    start: 'Start run',
    about: 'Rig starts low and raises the level as far as the peak and the sensors allow. It surveys the band, puts '
      + 'the power on the least certain modes, and stops when every damping is known well enough. The duration is the '
      + 'most that it may take.',
  },
  levels: {
    start: 'Start series',
    about: 'Rig plays this excitation at rising levels, each for the whole duration, up to the peak. The result shows '
      + 'each mode against its amplitude, and says up to which level the structure is linear.',
  },
  hammer: {
    start: 'Start hammer test',
    about: 'Nothing is driven. Rig tells you where to hit, and rejects a double hit, an overload or a weak hit. '
      + 'Leave the sensors where they are, and move the hammer from point to point to get the mode shapes.',
  },
  listen: {
    start: 'Start listening',
    about: 'Nothing is driven. Tap the structure, or leave it to the wind and the traffic. With no measured force, the '
      + 'modes have no gains.',
  },
};

/**
 * Whether a part of the form belongs to a kind of test.
 * @param {Element} part
 * @param {string} test
 * @returns {boolean}
 */
export function belongsTo(part, test) {
  const marked = part.closest('[data-tests]');
  return !marked?.parentElement
    || (String(marked.getAttribute('data-tests')).split(' ').includes(test) && belongsTo(marked.parentElement, test));
}
