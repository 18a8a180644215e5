// The runs behind a number: a table of them, or one run with all that is known of it.

import { byName } from '../../harness/experiment/look-up.ts';
import { describeProof } from '../../harness/experiment/proof.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { formatCommand } from '../../harness/process/shell.ts';
import { modelPath, runFilePath } from '../../harness/store/file-names.ts';
import type { Row } from '../data/dataset.ts';
import { groupOf } from '../data/measures.ts';
import { traceFigure } from '../figures/trace.ts';
import { numberColumns, textColumns } from '../formats/table.ts';
import { formatLimit, joinSentences } from '../formats/text.ts';
import type { Report } from '../report.ts';
import type { Block } from '../sections/section.ts';
import { costCell, limitCell } from '../tables/cells.ts';
import { rawCostTable } from '../tables/listings.ts';
import { outcomeTable } from '../tables/ranking.ts';
import { formatAddress, type View } from './address.ts';
import type { CarriedRun } from './cargo.ts';
import { type Html, html } from './html.ts';

const OUTPUT_LINES = 20;

/** The run folder: its address from the page, and its path on this machine if the page is a file there. */
export interface Whereabouts {
  address: string;
  path?: string;
}

export function showRuns(report: Report, view: View, folder?: Whereabouts): (Block | Html)[] {
  const { dataset } = report;
  const { group, solver, limit, instance, seed, against, track, find = '' } = view.runs ?? {};
  const everything = html`<a href="${formatAddress({ section: 'runs', choice: view.choice })}">All runs</a>`;
  if (against) {
    const ranking = track === 'exact' ? report.exact() : report.anytime();
    const table = ranking && outcomeTable(ranking, view.runs ?? {});
    return [html`<p>${everything}</p>`, table ? { table } : { text: 'One of these two solvers is not chosen.' }];
  }
  const fits = <Value>(wanted: Value | undefined, value: Value): boolean => wanted === undefined || wanted === value;
  const rows = dataset.rows.filter(
    (row) =>
      fits(instance, row.instance.name) &&
      fits(solver, row.solver) &&
      fits(limit, row.limit) &&
      fits(seed, row.seed) &&
      fits(group, groupOf(row.instance)) &&
      row.instance.name.toLowerCase().includes(find.toLowerCase()),
  );
  const [first] = rows;
  if (instance && solver && rows.length === 1 && first.record)
    return [html`<p>${everything}</p>`, ...showRun(report, first, folder)];
  const label = dataset.solvers.find(({ name }) => name === solver)?.label ?? solver;
  const scope = [group, instance, label, limit && formatLimit(limit)].filter(Boolean).join(', ');
  const table = rawCostTable({ ...dataset, rows });
  return [
    html`<p>${scope && html`Only ${scope}. ${everything}. `}<label>Find an instance <input type="search" id="find" value="${find}"></label></p>`,
    rows.length > 0
      ? { table: { ...table, note: joinSentences('A cost leads to its run.', table.note) } }
      : { text: 'No run fits this and the filter.' },
  ];
}

function showRun({ dataset }: Report, row: Row, folder?: Whereabouts): (Block | Html)[] {
  const record = row.record as CarriedRun;
  const solver = byName(dataset.solvers)(record.solver);
  const rows = dataset.rows.filter((other) => other.record === record);
  const hasRun = record.wallSeconds !== undefined;
  const again = [
    'torchmsat',
    'rerun',
    folder?.path ?? 'RUN_FOLDER',
    `--instance=${record.instance}`,
    `--solver=${record.solver}`,
  ];
  const facts = {
    Status: joinSentences(record.status, record.claim && `(it says ${record.claim})`),
    Cause: [record.detail, record.hint, row.refutation?.text ?? row.doubt].filter(Boolean).join('\n'),
    Proof: record.proof && describeProof(record.proof).replace('proof ', ''),
    Disturbed: record.disturbed,
    Used:
      hasRun &&
      `${record.wallSeconds} s${record.cpuSeconds === undefined ? '' : `, ${record.cpuSeconds} s of CPU, ${record.peakMemoryMb} MiB`}`,
    Build: record.programHash,
    'To repeat it': hasRun && formatCommand([...again, `--seed=${record.seed}`, `--limit=${lastLimit(record)}`]),
    'It ran as': record.command && 'command' in solver && formatCommand(record.command),
  };
  const files = {
    'Its log': runFilePath('logs', record),
    'Its model': row.cost !== undefined && modelPath(record, row.limit),
  };
  const links = Object.entries(folder && record.logTail ? files : {}).map(
    ([text, path]) => path && html`<a href="${folder?.address}/${path}">${text}</a> `,
  );
  const table = {
    id: 'run',
    title: 'Its cost at each limit',
    columns: [...textColumns('Limit', 'Status'), ...numberColumns('Cost')],
    rows: rows.map((one) => [limitCell(one.limit), one.status, costCell({ ...one, record: undefined })]),
  };
  const output = (record.logTail ?? record.stderrTail)?.trimEnd().split('\n').slice(-OUTPUT_LINES).join('\n');
  const figure = traceFigure(solver, rows);
  return [
    html`<section id="run"><h2>${solver.label} on ${record.instance}, seed ${record.seed}</h2>
<dl>${Object.entries(facts).map(([name, text]) => text && html`<dt>${name}</dt><dd>${text}</dd>`)}</dl><p>${links}</p></section>`,
    ...(figure ? [{ figure }] : []),
    { table },
    ...(output ? [html`<section><h2>The end of its output</h2><pre>${output}</pre></section>`] : []),
  ];
}
