import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { isNarrowed, type Menu } from '../data/choice.ts';
import { toSvg } from '../figures/layout.ts';
import { count, describeLimits, formatLimit } from '../formats/text.ts';
import { listChoices, type Report } from '../report.ts';
import { formatAddress } from './address.ts';
import { unpack } from './cargo.ts';
import { Html, html } from './html.ts';
import { type Places, pack } from './pack.ts';
import { composeView } from './view.ts';

/** Until the browser draws them for its own width. */
const FIRST_LAYOUT = { width: 880, fontSize: 11 };
/** A longer list of the filter's starts folded. */
const MOST_UNFOLDED = 12;

/** One file that needs no network. Its first view is written out, and so needs no script either. */
export async function renderPage(report: Report, places?: Places): Promise<string> {
  const { title, description, instances, seeds, isPublished } = report.dataset;
  const cargo = pack(report, places);
  const shown = 'digest' in cargo ? unpack(cargo)({}) : report;
  const { figures, render } = composeView(shown, { choice: {} });
  const pictures = new Map<string, Html>();
  for (const figure of figures) pictures.set(figure.id, new Html(await toSvg(figure, FIRST_LAYOUT)));
  const sections = shown.sections.filter(
    ({ id, blocks }, place) => place === 0 || id === 'runs' || blocks().length > 0,
  );
  // A record that a table points to would be carried once for each cell.
  const json = JSON.stringify(
    cargo,
    'digest' in cargo ? (key, value) => (key === 'run' ? undefined : value) : undefined,
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · torchmsat-harness</title>
<style>${inline('style.css')}</style>
</head>
<body>
<header id="top">
<h1>${title}</h1>
${description && html`<p>${description}</p>`}
<p class="note">${isNarrowed(report.choice) && 'A part of the experiment: '}${count(instances.length, 'instance')}, ${count(seeds.length, 'seed')}, ${describeLimits(report.dataset)}.
${!isPublished && 'Each cost was recomputed from its model as its run ended.'}</p>
<noscript><p class="note">The other sections and the filter need JavaScript.</p></noscript>
</header>
<aside>
<nav aria-label="Contents">${sections.map(({ id, title }, place) => html`<a href="${formatAddress({ section: id, choice: {} })}" data-section="${id}"${place === 0 && html` aria-current="page"`}>${title}</a>`)}</nav>
${'results' in cargo && renderFilter(listChoices(report))}
</aside>
<main tabindex="-1">${render(pictures)}</main>
<div id="tooltip" role="tooltip" hidden></div>
<script type="application/gzip" id="cargo">${gzipSync(json, { level: 3 }).toString('base64')}</script>
<script type="module">${inline('client.js')}</script>
</body>
</html>
`.source;
}

function renderFilter({ families, solvers, limits }: Menu): Html {
  const group = (name: string, title: string, items: [value: string | number, text: string][]): Html | false =>
    items.length > 1 &&
    html`<details data-name="${name}"${items.length <= MOST_UNFOLDED && html` open`}><summary>${title} <output></output></summary>
<label class="every"><input type="checkbox" checked> all</label>
${items.map(([value, text]) => html`<label><input type="checkbox" name="${name}" value="${value}" checked> ${text}</label>`)}</details>`;
  return html`<form id="filter" aria-label="Filter" autocomplete="off">
${group(
  'families',
  'Families',
  families.map((family) => [family, family]),
)}
${group(
  'solvers',
  'Solvers',
  solvers.map(({ name, label }) => [name, label]),
)}
${group(
  'limits',
  'Limits',
  limits.map((limit) => [limit, formatLimit(limit)]),
)}
<button type="reset">Reset</button>
</form>`;
}

/** The build puts both beside this file. Its bundler has escaped whatever could end a script. */
function inline(name: string): Html {
  return new Html(readFileSync(new URL(name, import.meta.url), 'utf8'));
}
