import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { toVega } from '../figures/render.ts';
import { PAPER_CREDIT, PAPER_ERRORS } from '../paper/published.ts';
import { listFigures, type Report } from '../report.ts';
import { count, describeLimits } from '../text.ts';
import { Html, html } from './html.ts';
import { figureSection, filterForm, provenanceSection, tableSection, verdictSection } from './sections.ts';

const VEGA_FOR_BROWSERS = join(dirname(createRequire(import.meta.url).resolve('vega')), 'vega.min.js');

/** One file that needs no network: the styles, Vega, and the data are all inside. */
export function renderPage(report: Report): string {
  const { dataset, opening, verdicts, summaries, figures, listings } = report;
  const { title, description, instances, seeds, isPublished } = dataset;
  const specs = JSON.stringify(Object.fromEntries(listFigures(report).map((figure) => [figure.id, toVega(figure)])));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · torchmsat-harness</title>
<style>${inline(new URL('style.css', import.meta.url))}</style>
</head>
<body>
<header>
<h1>${title}</h1>
${description && html`<p>${description}</p>`}
<p class="note">${count(instances.length, 'instance')}, ${count(seeds.length, 'seed')}, ${describeLimits(dataset)}.
${!isPublished && 'Every cost was recomputed from its model.'}</p>
${report.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
</header>
<main>
${opening && [figureSection(opening.figure), opening.tables.map(tableSection)]}
${verdictSection(verdicts, dataset)}
${filterForm(dataset)}
${summaries.map(tableSection)}
${figures.length > 0 && html`<section id="figures"><h2>Figures</h2>${figures.map(figureSection)}</section>`}
${listings.map(tableSection)}
<section id="errors"><h2>Errors in the paper</h2><p class="note">${PAPER_CREDIT}.</p><ol>${PAPER_ERRORS.map((error) => html`<li>${error}</li>`)}</ol></section>
${provenanceSection(dataset)}
</main>
<div id="tooltip" role="tooltip" hidden></div>
<script type="application/json" id="specs">${new Html(specs.replaceAll('<', '\\u003c'))}</script>
<script>${inline(VEGA_FOR_BROWSERS)}</script>
<script type="module">${inline(new URL('client.js', import.meta.url))}</script>
</body>
</html>
`.source;
}

function inline(path: string | URL): Html {
  return new Html(
    readFileSync(path, 'utf8')
      .replace(/^\/\/# sourceMappingURL=.*$/m, '')
      .replaceAll('</script', '<\\/script'),
  );
}
