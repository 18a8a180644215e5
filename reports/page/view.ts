// One view of a report as HTML. The first is written into the page, and the browser draws every other with the same code.
import type { Figure } from '../figures/style.ts';
import type { Table } from '../formats/table.ts';
import { joinSentences } from '../formats/text.ts';
import type { Verdict } from '../paper/verdicts.ts';
import type { Block } from '../sections/section.ts';
import type { View } from './address.ts';
import type { Shown } from './cargo.ts';
import { Html, html } from './html.ts';
import { showRuns, type Whereabouts } from './runs.ts';
import { renderTable } from './tables.ts';

export interface Content {
  tables: Table[];
  figures: Figure[];
  /** `pictures` are those of the figures, by id, where they are drawn already. */
  render(pictures?: Map<string, Html>): Html;
}

const NOTHING = 'This section has nothing for the chosen families, solvers and limits.';
/** A line does not end inside "10 min", "p = 0.008" or "--jobs". */
const UNBROKEN = /(\d (?:s|min)\b|\bp [=<] [\d.]+|--[a-z-]{1,20})/;

export function composeView(shown: Shown, view: View, folder?: Whereabouts): Content {
  const section = shown.sections.find(({ id }) => id === view.section) ?? shown.sections[0];
  const hasRuns = 'dataset' in shown;
  const found = hasRuns && section.id === 'runs' ? showRuns(shown, view, folder) : section.blocks();
  const blocks: (Block | Html)[] =
    found.length > 0 ? found : [{ text: joinSentences(NOTHING, section.needs && `It needs ${section.needs}.`) }];
  const warnings = shown.warnings.map((warning) => html`<p class="warning">${renderProse(warning)}</p>`);
  const ordered = blocks.toSpliced('answer' in blocks[0] ? 1 : 0, 0, ...warnings);
  const renderBlock = (block: Block | Html, pictures?: Map<string, Html>): Html => {
    if (block instanceof Html) return block;
    if ('answer' in block) return html`<p id="answer">${renderProse(block.answer)}</p>`;
    if ('text' in block) return html`<p>${renderProse(block.text)}</p>`;
    if ('items' in block)
      return html`<section><h2>${block.title}</h2><ul>${block.items.map((item) => html`<li>${renderProse(item)}</li>`)}</ul></section>`;
    if ('verdicts' in block)
      return html`<section id="verdicts"><h2>The paper's claims</h2>${block.verdicts.map((one, place) => renderVerdict(one, place, view))}</section>`;
    if ('figure' in block) return renderFigure(block.figure, pictures?.get(block.figure.id));
    const { id, title } = block.table;
    return html`<section id="table-${id}"><header><h2>${renderProse(title)}</h2>${saveButtons(['CSV', 'Markdown', 'LaTeX'])}</header>
<div class="body">${renderTable(block.table, { view, hasRuns })}</div></section>`;
  };
  return {
    tables: blocks.flatMap((block) => ('table' in block ? block.table : [])),
    figures: blocks.flatMap((block) => ('figure' in block ? block.figure : [])),
    render: (pictures) => html`${ordered.map((block) => renderBlock(block, pictures))}`,
  };
}

function renderFigure({ id, title, notes }: Figure, picture?: Html): Html {
  return html`<figure id="figure-${id}"><header><h2>${renderProse(title)}</h2>${saveButtons(['SVG', 'PNG'])}</header>
<div class="picture" role="img" aria-label="${title}">${picture}</div><figcaption class="note">${notes.join(' ')}</figcaption></figure>`;
}

function renderVerdict({ claim, outcome, gist, table, lack }: Verdict, place: number, view: View): Html {
  return html`<div class="verdict"><h3>${claim} <span class="outcome ${outcome.replace(' ', '-')}">${outcome}</span></h3>
<p>${renderProse(gist)}${lack && html` <b>From the stored run</b>, as this run cannot decide it.`}</p>
${table && renderTable({ ...table, id: `verdict-${place}` }, { view, hasRuns: false })}</div>`;
}

function renderProse(text: string): Html {
  return html`${text.split(UNBROKEN).map((piece, place) => (place % 2 === 1 ? html`<span class="unbroken">${piece}</span>` : piece))}`;
}

function saveButtons(forms: string[]): Html {
  return html`<span class="save">Save as ${forms.map((form) => html`<button type="button" data-form="${form}">${form}</button>`)}</span>`;
}
