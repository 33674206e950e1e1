import { call } from './api.js';
import { titleOf } from './labels.js';
import { ask } from './question.js';

/** @import { Run } from './types.js' */

/**
 * Deletes a run if the user confirms it.
 * @param {Run} run
 * @param {() => void} [leave] called first, to stop showing the run
 */
export async function deleteRun(run, leave) {
  const warning = `The samples, result and notes of run ${run.id} are removed from the disk. This cannot be undone.`;
  if (!(await ask(`Delete ${titleOf(run)}?`, warning, ['Delete for good']))) return;
  leave?.();
  await call(`runs/${run.id}`, { method: 'DELETE' });
}
