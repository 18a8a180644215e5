import { formatMachine } from '../../harness/store/provenance.ts';
import { describeDevice } from '../../solvers/runtime/process/launcher.ts';
import { type Dataset, solversThatRan } from '../dataset.ts';
import type { Figure } from '../figures/style.ts';
import { groupOf } from '../measures.ts';
import type { Verdict } from '../paper/verdicts.ts';
import { type Cell, type Facets, type Table, textOf } from '../tables/table.ts';
import { formatLimit } from '../text.ts';
import { type Html, html } from './html.ts';

export function verdictSection(verdicts: Verdict[], { instances }: Dataset): Html {
  const items = verdicts.map(
    ({ claim, outcome, evidence, caveat }) => html`<li class="verdict">
<span class="outcome ${outcome.replace(' ', '-')}">${outcome}</span>
<div><h3>${claim}</h3><p>${evidence}</p>${caveat && html`<p class="note">${caveat}</p>`}</div></li>`,
  );
  const list = html`<ul class="verdicts">${items}</ul>`;
  const isAboutPaper = instances.some(({ index }) => index !== undefined);
  const body = isAboutPaper
    ? list
    : html`<details><summary>Not tested: this experiment has none of the paper's instances.</summary>${list}</details>`;
  return html`<section id="verdicts"><h2>The paper's claims</h2>${body}</section>`;
}

export function filterForm(dataset: Dataset): Html {
  const select = (name: string, title: string, choices: (string | number)[][]): Html =>
    html`<label>${title} <select name="${name}"><option value="">all</option>${choices.map(([value, text]) => html`<option value="${value}">${text}</option>`)}</select></label>`;
  const groups = [...new Set(dataset.instances.map(groupOf))];
  return html`<form id="filters" aria-label="Filters">
${select(
  'group',
  'Family',
  groups.map((group) => [group, group]),
)}
${select(
  'limit',
  'Limit',
  [...new Set([...dataset.limits, ...(dataset.paperClockLimits ?? [])])].map((limit) => [limit, formatLimit(limit)]),
)}
<label>Instance <input type="search" name="instance" placeholder="name contains"></label>
${solversThatRan(dataset).map(({ name, label }) => html`<label><input type="checkbox" name="solver" value="${name}" checked> ${label}</label>`)}
</form>`;
}

export function tableSection({ id, title, note, columns, rows }: Table): Html {
  const head = columns.map(
    (column) =>
      html`<th scope="col"${column.isNumeric && html` class="number"`}${facetsOf(column)}><button type="button">${column.label}</button></th>`,
  );
  const cellOf = (cell: Cell, column: number): Html =>
    html`<td${columns[column].isNumeric && html` class="number"`}${sortKeyOf(cell)}>${textOf(cell)}</td>`;
  const body = rows.map((row) => html`<tr${facetsOf(row)}>${row.cells.map(cellOf)}</tr>\n`);
  return html`<section id="table-${id}"><h2>${title}</h2>${note && html`<p class="note">${note}</p>`}
<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div></section>`;
}

export function figureSection({ id, title }: Figure): Html {
  return html`<figure id="figure-${id}" aria-label="${title}"></figure>`;
}

export function provenanceSection({ invocations, solvers, rows }: Dataset): Html | false {
  const starts = invocations.map(
    ({
      startedAt,
      command,
      jobs,
      executor,
      versions,
      machine,
    }) => html`<li><code>torchmsat ${command.join(' ')}</code><br>
${startedAt}; ${formatMachine(machine)}; ${executor === 'local' ? `${jobs} at once` : executor}; harness ${versions.harness} ${versions.commit}, Node ${versions.node}</li>`,
  );
  const versions = solvers.map(({ name, version }) => html`<li>${name}: ${version ?? 'no version known'}</li>`);
  const hardware = rows.flatMap(({ record }) => [
    record?.device && describeDevice(record.device),
    record?.node && `cluster node: ${record.node.cpu}`,
  ]);
  const others = [...new Set(hardware)].map((text) => text && html`<li>${text}</li>`);
  return (
    invocations.length > 0 &&
    html`<section id="provenance"><h2>How it was run</h2><ul>${starts}</ul><ul>${versions}${others}</ul></section>`
  );
}

function facetsOf({ group, solver, limit, instance }: Facets): Html[] {
  const given = Object.entries({ group, solver, limit, instance }).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => html` data-${name}="${value}"`);
}

/** Only where the text does not itself read as the number. */
function sortKeyOf(cell: Cell): Html | false {
  return (
    typeof cell !== 'string' &&
    cell.value !== undefined &&
    Number(cell.text) !== cell.value &&
    html` data-value="${cell.value}"`
  );
}
