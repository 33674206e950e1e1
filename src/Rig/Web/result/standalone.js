// Starts a report: unpacks the plotting library that the file carries, then draws.
import { element, find } from './dom.js';
import { ResultView } from './result.js';

const library = find(document, '#plot-library', HTMLScriptElement).text;
const packed = Uint8Array.from(atob(library), letter => letter.charCodeAt(0));
const code = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
document.head.append(element('script', {}, code));
new ResultView(find(document, 'article', HTMLElement));
document.querySelectorAll('details[data-plot]:not(.bulky)').forEach(fold => fold.toggleAttribute('open', true));
