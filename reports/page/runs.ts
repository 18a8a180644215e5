// The runs behind a number: a table of them, or one run with all that is known of it.

import { isKnownOptimal } from '../../harness/experiment/experiment.ts';
import { byName } from '../../harness/experiment/look-up.ts';
import { describeProof } from '../../harness/experiment/proof.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { formatCommand } from '../../harness/process/shell.ts';
import { modelPath, runFilePath } from '../../harness/store/file-names.ts';
import { describeChoice } from '../data/choice.ts';
import type { Dataset, Row } from '../data/dataset.ts';
import { keyToMarks, listSigns } from '../data/marks.ts';
import { bestCosts, familyOf } from '../data/measures.ts';
import { withScope } from '../exhibits/catalogue.ts';
import { COST, LIMIT, STATUS } from '../exhibits/columns.ts';
import { rawCostTable, runTable } from '../exhibits/listings.ts';
import { traceOfRun } from '../exhibits/over-time.ts';
import { outcomeTable } from '../exhibits/pairs.ts';
import { type Block, declare } from '../formats/exhibit.ts';
import { formatLimit } from '../formats/text.ts';
import type { Report } from '../report.ts';
import { formatAddress, type View } from './address.ts';
import type { CarriedRun } from './data.ts';
import { type Html, html } from './html.ts';

const OUTPUT_LINES = 20;

/** The run folder: its address from the page, and its path on this machine if the page is a file there. */
export interface FolderLocation {
  address: string;
  path?: string;
}

export function showRuns(report: Report, view: View, folder?: FolderLocation): (Block | Html)[] {
  const { source, family, solver, limit, instance, seed, against, find = '' } = view.runs ?? {};
  const dataset = (source && report.sources.get(source)) || report.dataset;
  const everything = html`<a href="${formatAddress({ section: 'runs', choice: view.choice })}">All runs</a>`;
  if (against) {
    const table = outcomeTable(report.findings, view.runs ?? {});
    return [html`<p>${everything}</p>`, table ?? { paragraphs: ['No instance fits this and the filter.'] }];
  }
  const fits = <Kind>(wanted: Kind | undefined, value: Kind): boolean => wanted === undefined || wanted === value;
  const rows = dataset.rows.filter(
    (row) =>
      fits(instance, row.instance.name) &&
      fits(solver, row.solver) &&
      fits(limit, row.limit) &&
      fits(seed, row.seed) &&
      fits(family, familyOf(row.instance)) &&
      row.instance.name.toLowerCase().includes(find.toLowerCase()),
  );
  if (instance && solver && rows.length === 1 && rows[0].record)
    return [html`<p>${everything}</p>`, ...showRun(dataset, rows[0], source ? undefined : folder)];
  const label = dataset.solvers.find(({ name }) => name === solver)?.label ?? solver;
  const scope = [label, family, instance, limit && formatLimit(limit), source].filter(Boolean).join(', ');
  const table = solver ? runTable(dataset, rows, scope) : rawCostTable({ dataset: { ...dataset, rows } });
  const covered = [describeChoice(report.choice), scope, find && `instances with "${find}"`].filter(Boolean).join('; ');
  return [
    html`<p>${scope && html`Only ${scope}. ${everything}. `}<label>Find an instance <input type="search" id="find" value="${find}"></label></p>`,
    table
      ? { ...withScope(table, covered), hint: 'An underlined cell leads to its run.' }
      : { paragraphs: ['No run fits this and the filter.'] },
  ];
}

function showRun(dataset: Dataset, row: Row, folder?: FolderLocation): (Block | Html)[] {
  const record = row.record as CarriedRun;
  const { instance, source } = row;
  const solver = byName(dataset.solvers)(record.solver);
  const rows = dataset.rows.filter((other) => other.record === record);
  const last = rows[rows.length - 1];
  const hasRun = record.wallSeconds !== undefined;
  const flags = { instance: record.instance, solver: record.solver, seed: record.seed, limit: lastLimit(record) };
  const again = [
    'torchmsat',
    'rerun',
    folder?.path ?? 'RUN_FOLDER',
    ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`),
  ];
  const unknownFolder = `Put the ${source ? `folder of the ${source}, in the package's results/reference,` : "path of this experiment's run folder"} for RUN_FOLDER.`;
  const best = bestCosts(dataset).get(instance);
  const facts = {
    Family: familyOf(instance),
    'Best known cost': best !== undefined && `${best}${isKnownOptimal(instance, best) ? ', the optimum' : ''}`,
    'It says': record.claim,
    Cause: [record.detail, record.hint, row.refutation ?? row.doubt].filter(Boolean).join('\n'),
    Proof: record.proof && describeProof(record.proof).replace('proof ', ''),
    Disturbed: record.disturbed,
    Used:
      hasRun &&
      `${record.wallSeconds} s${record.cpuSeconds === undefined ? '' : `, ${record.cpuSeconds} s of CPU, ${record.peakMemoryMb} MiB`}`,
    Build: record.programHash,
    'To repeat it': hasRun && [formatCommand(again), ...(folder?.path ? [] : [unknownFolder])].join('\n'),
    'It ran as': record.command && 'command' in solver && formatCommand(record.command),
  };
  const files = {
    'Its log': runFilePath('logs', record),
    'Its model': row.cost !== undefined && modelPath(record, row.limit),
  };
  const links = Object.entries(folder && record.logTail ? files : {}).map(([text, path]) =>
    path ? html`<a href="${folder?.address}/${path}">${text}</a> ` : '',
  );
  const name = `${solver.label} on ${record.instance}, seed ${record.seed}${source ? `, from the ${source}` : ''}`;
  const table = declare({
    id: 'run',
    title: `The result of ${name}`,
    note: keyToMarks(rows),
    items: rows.map((one) => ({ row: one })),
    columns: [{ ...LIMIT, label: `Limit${listSigns(rows).join('')}` }, STATUS, COST],
  });
  const output = (record.logTail ?? record.stderrTail)?.trimEnd().split('\n').slice(-OUTPUT_LINES).join('\n');
  const blocks = [
    html`<section id="run"><h2>${name}</h2>
<dl>${Object.entries(facts).map(([term, text]) => (text ? html`<dt>${term}</dt><dd>${text}</dd>` : ''))}</dl><p>${links}</p></section>`,
    table,
    traceOfRun(solver, last),
    output ? html`<section><h2>The end of its output</h2><pre>${output}</pre></section>` : undefined,
  ];
  return blocks.filter((block) => block !== undefined);
}
