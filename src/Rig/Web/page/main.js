import { find } from '../result/dom.js';
import { showAlerts } from './alerts.js';
import { call, complain, on } from './api.js';
import { showBar } from './bar.js';
import { followStatus } from './events.js';
import { readField } from './fields.js';
import { followHammer } from './hammer.js';
import { showHistory } from './history.js';
import { followLive } from './live.js';
import { followModes } from './modes.js';
import { showRun } from './run.js';
import { followSetup, showSetup } from './setup.js';
import { showTrends } from './trends.js';
import { acceptUploads } from './upload.js';

/** @import { Status } from './types.js' */

/** @type {Record<string, { section: string, tab: string, show: (id: string, part: string) => Promise<void> }>} */
const views = {
  bench: { section: 'bench', tab: 'bench', show: showSetup },
  history: { section: 'history', tab: 'history', show: showHistory },
  trends: { section: 'trends', tab: 'trends', show: showTrends },
  runs: { section: 'run', tab: 'history', show: showRun },
};

const signIn = find(document, '#sign-in', HTMLFormElement);
let shownRevision = '';

/** @param {string | null} id */
function showSection(id) {
  document.querySelectorAll('section.view').forEach(section => section.toggleAttribute('hidden', section.id !== id));
}

function showView() {
  const [, name, id = '', part = ''] = location.hash.split('/');
  const view = Object.hasOwn(views, name) ? views[name] : views.bench;
  showSection(view.section);
  for (const tab of document.querySelectorAll('.bar nav a')) {
    tab.ariaCurrent = tab.getAttribute('href') === `#/${view.tab}` ? 'page' : null;
  }
  view.show(id, part).catch(complain);
  return find(document, `#${view.section}`, HTMLElement);
}

/** @param {Status | null} status */
function showStatus(status) {
  showBar(status);
  if (status) showAlerts(status);
  followSetup(status);
  if (status && status.revision !== shownRevision) {
    shownRevision = status.revision;
    signIn.hidden = true;
    showView();
  }
  followHammer(status);
  followModes(status);
  followLive(status);
}

function askForToken() {
  showSection(null);
  find(document, '#status', HTMLElement).textContent = 'Not signed in';
  shownRevision = '';
  signIn.hidden = false;
  find(signIn, 'input', HTMLInputElement).focus();
}

const reconnect = followStatus(showStatus, askForToken);
acceptUploads();
addEventListener('hashchange', () => {
  if (!signIn.hidden) return;
  showView().focus({ preventScroll: true });
  scrollTo(0, 0);
});
on(signIn, 'submit', async () => {
  const token = encodeURIComponent(String(readField(signIn, 'token')));
  await call('session', { method: 'POST', headers: { Authorization: `Bearer ${token}` } });
  signIn.reset();
  reconnect();
});
