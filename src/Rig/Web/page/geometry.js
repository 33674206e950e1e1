// The files that belong with a run's shapes: its geometry, and a model to compare it with.
import { element, find } from '../result/dom.js';
import { call, on } from './api.js';
import { comparisonTable } from './changes.js';
import { identify } from './identify.js';
import { isBusy } from './labels.js';
import { offerPicker } from './upload.js';

/** @import { Run } from './types.js' */

const geometry = find(document, '#geometry', HTMLElement);
const remove = find(geometry, '.quiet', HTMLButtonElement);
const model = find(document, '#model', HTMLElement);
const outcome = find(document, '#model-comparison', HTMLElement);

/** @type {Run} */
let run;

offerPicker(geometry, async ([file]) => {
  await call(`runs/${run.id}/geometry?name=${encodeURIComponent(file.name)}`, { method: 'PUT', body: file });
  await refit();
});
on(remove, 'click', async () => {
  await call(`runs/${run.id}/geometry`, { method: 'DELETE' });
  await refit();
});
offerPicker(model, async ([file]) => {
  const route = `runs/${run.id}/compare?name=${encodeURIComponent(file.name)}`;
  const comparison = await (await call(route, { method: 'POST', body: file })).json();
  outcome.replaceChildren(
    element('header', {}, element('h2', {}, `Comparison with ${file.name}`)),
    ...comparisonTable(comparison, ['Test', 'Model']));
  outcome.hidden = false;
  outcome.scrollIntoView({ block: 'nearest' });
});

/** @param {Run} shown */
export function showGeometry(shown) {
  if (shown.id !== run?.id || shown.result?.identifySeconds !== run.result?.identifySeconds) outcome.hidden = true;
  run = shown;
  const name = run.geometry ?? run.result?.geometry?.source;
  find(geometry, 'span', HTMLElement).textContent =
    name ?? 'A CSV, TOML or Universal File of the points shows the shapes in 3D.';
  remove.hidden = !run.geometry;
  geometry.querySelectorAll('button').forEach(button => (button.disabled = isBusy(run)));
  model.hidden = !run.result?.modes.length;
}

/** An upload that waits for its channels to be checked goes on waiting. */
async function refit() {
  if (run.result && run.state !== 'imported') await identify();
}
