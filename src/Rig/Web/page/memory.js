// Keeps the Bench's form in this browser. It holds for one config, since levels that suit one rig may harm another.

const key = 'rig-bench';

/**
 * @param {unknown} config
 * @param {object} form
 */
export function remember(config, form) {
  try {
    localStorage.setItem(key, JSON.stringify({ config, form }));
  } catch {
    // The browser allows no storage, so the form lasts until the page is loaded again.
  }
}

/** @param {unknown} config */
export function recall(config) {
  try {
    const kept = JSON.parse(localStorage.getItem(key) ?? '{}');
    return JSON.stringify(kept.config) === JSON.stringify(config) ? kept.form : null;
  } catch {
    return null;
  }
}
