// Tables that list, and compute nothing.

import { groupBy } from '../../harness/experiment/look-up.ts';
import { modelPath } from '../../harness/store/file-names.ts';
import { asksForProofs, isCertified } from '../data/certificates.ts';
import { type Dataset, listRecords, solversThatRan } from '../data/dataset.ts';
import { labelsOf } from '../data/labels.ts';
import { numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { describePaperClock } from '../paper/replay.ts';
import { costCell, limitCell, solverColumns } from './cells.ts';

const UNEVENTFUL = ['optimal', 'feasible', 'unsatisfiable'];

export function instanceTable({ instances, rows }: Dataset): Table {
  const certified = asksForProofs(rows) && new Set(rows.filter(isCertified).map(({ instance }) => instance.name));
  return {
    id: 'instances',
    title: 'Instance sizes',
    columns: [
      ...textColumns('Instance'),
      ...numberColumns('Variables', 'Clauses', 'Best known'),
      ...textColumns('Proven', ...(certified ? ['Certified'] : [])),
    ],
    rows: instances.map(({ name, variables, clauses, bestKnown, isProven }) => [
      name,
      ...[variables, clauses, bestKnown].map(numberCell),
      isProven ? 'yes' : 'no',
      ...(certified ? [certified.has(name) ? 'yes' : 'no'] : []),
    ]),
  };
}

/** Undefined if no cost is lower than the one that was listed. */
export function newBestTable(dataset: Dataset): Table | undefined {
  const labelOf = labelsOf(dataset.solvers);
  const lower = dataset.rows.filter(
    ({ cost, instance }) => cost !== undefined && cost < BigInt(instance.bestKnown ?? 0),
  );
  const rows = [...groupBy(lower, ({ instance }) => instance)].map(([{ name, bestKnown }, own]) => {
    const best = own.reduce((one, other) => ((other.cost ?? 0n) < (one.cost ?? 0n) ? other : one));
    const solver = { text: labelOf(best.solver), inCsv: best.solver };
    return [name, numberCell(bestKnown), costCell(best), solver, best.record ? modelPath(best.record, best.limit) : ''];
  });
  if (rows.length === 0) return undefined;
  return {
    id: 'new-best',
    title: 'Costs that beat the best known',
    note: 'The models are in the run folder, and "torchmsat verify" checks them again.',
    columns: [...textColumns('Instance'), ...numberColumns('Best known', 'Cost'), ...textColumns('Solver', 'Model')],
    rows,
  };
}

export function rawCostTable(dataset: Dataset): Table {
  const solvers = solversThatRan(dataset);
  const showsSeed = dataset.seeds.length > 1;
  const lines = groupBy(dataset.rows, ({ instance, seed, limit }) => JSON.stringify([instance.name, seed, limit]));
  return {
    id: 'raw-costs',
    title: 'Raw costs',
    note: describePaperClock(solvers),
    columns: [
      ...textColumns('Instance', 'Limit'),
      ...(showsSeed ? numberColumns('Seed') : []),
      ...solverColumns(solvers),
    ],
    rows: [...lines.values()].map((rows) => {
      const [{ instance, seed, limit }] = rows;
      const costs = solvers.map(({ name }) => costCell(rows.find(({ solver }) => solver === name)));
      return [instance.name, limitCell(limit), ...(showsSeed ? [numberCell(seed)] : []), ...costs];
    }),
    keyColumns: showsSeed ? 3 : 2,
  };
}

/** Runs that failed or could not be done, by cause. Undefined if there are none. */
export function problemTable(dataset: Dataset): Table | undefined {
  const records = listRecords(dataset).filter(
    ({ status, detail }) => !UNEVENTFUL.includes(status) && (status !== 'no-answer' || detail),
  );
  if (records.length === 0) return undefined;
  const labelOf = labelsOf(dataset.solvers);
  const causes = groupBy(records, ({ solver, status, detail }) => JSON.stringify([solver, status, detail]));
  return {
    id: 'problems',
    title: 'Runs that failed or could not be done',
    columns: [...textColumns('Solver', 'Status'), ...numberColumns('Runs'), ...textColumns('First on', 'Cause')],
    rows: [...causes.values()].map((alike) => {
      const [{ solver, status, instance, detail = '', hint }] = alike;
      const name = { text: labelOf(solver), inCsv: solver };
      return [
        name,
        { text: status, run: alike[0] },
        numberCell(alike.length),
        instance,
        hint ? `${detail}. ${hint}` : detail,
      ];
    }),
  };
}
