// Tables that list, and compute next to nothing.

import { byName, groupsOf } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { modelPath } from '../../harness/store/file-names.ts';
import { asksForProofs, isCertified } from '../data/certificates.ts';
import { isSpoiled } from '../data/comparable.ts';
import { type Dataset, didRun, isGenerated, listRecords, type Row, solversThatRan } from '../data/dataset.ts';
import { keyToMarks } from '../data/marks.ts';
import { costOrClauses, scorerOf } from '../data/measures.ts';
import { COUNT, declare, type Exhibit, type Field, SCORE } from '../formats/exhibit.ts';
import { numberCell } from '../formats/table.ts';
import { formatMean } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { estimate } from '../statistics/basics.ts';
import {
  COST,
  costCell,
  INSTANCE,
  LIMIT,
  NO_ANSWER_COUNTS,
  runsOf,
  SEED,
  STATUS,
  solverCell,
  solverCellsOf,
} from './columns.ts';

const UNEVENTFUL = ['optimal', 'feasible', 'unsatisfiable'];

export function instanceTable({ dataset: { instances, rows } }: Findings): Exhibit | undefined {
  const certified = asksForProofs(rows) && new Set(rows.filter(isCertified).map(({ instance }) => instance));
  return declare({
    id: 'instances',
    title: 'The instances',
    items: instances,
    columns: [
      { name: 'instance', label: 'Instance', of: ({ name }) => name, runs: ({ name }) => ({ instance: name }) },
      { name: 'variables', label: 'Variables', measure: COUNT, of: ({ variables }) => variables },
      { name: 'clauses', label: 'Clauses', measure: COUNT, of: ({ clauses }) => clauses },
      { name: 'best_known', label: 'Best known', measure: COUNT, of: ({ bestKnown }) => numberCell(bestKnown) },
      { name: 'proven', label: 'Proven', of: ({ isProven }) => (isProven ? 'yes' : 'no') },
      certified && {
        name: 'certified',
        label: 'Certified',
        of: (instance) => (certified.has(instance) ? 'yes' : 'no'),
      },
    ],
  });
}

export function newBestTable({ dataset }: Findings): Exhibit | undefined {
  const solverOf = byName(dataset.solvers);
  const lower = dataset.rows.filter(
    ({ cost, instance }) => cost !== undefined && cost < BigInt(instance.bestKnown ?? 0),
  );
  return declare({
    id: 'new-best',
    title: 'Costs that beat the best known',
    hint: 'The models are in the run folder, and "torchmsat verify" checks them again.',
    items: groupsOf(lower, ({ instance }) => instance).map((own) => ({
      row: own.reduce((one, other) => ((other.cost ?? 0n) < (one.cost ?? 0n) ? other : one)),
    })),
    columns: [
      INSTANCE,
      { name: 'best_known', label: 'Best known', measure: COUNT, of: ({ row }) => numberCell(row.instance.bestKnown) },
      { ...COST, of: ({ row }) => costCell(row) },
      { name: 'solver', label: 'Solver', of: ({ row }) => solverCell(solverOf(row.solver)) },
      { name: 'model', label: 'Model', of: ({ row: { record, limit } }) => record && modelPath(record, limit) },
    ],
  });
}

/** A column for each solver, also for programs: results.csv has the long form. */
export function rawCostTable({ dataset }: Pick<Findings, 'dataset'>): Exhibit | undefined {
  const hasSeeds = dataset.seeds.length > 1;
  const cellOf = solverCellsOf(dataset);
  const lines = groupsOf(dataset.rows, ({ instance, seed, limit }) => `${seed} ${limit} ${instance.name}`);
  return declare({
    id: 'raw-costs',
    title: 'Raw costs',
    note: keyToMarks(dataset.rows),
    keyColumns: hasSeeds ? 3 : 2,
    items: lines.map((rows) => ({ row: rows[0], rows })),
    columns: [
      INSTANCE,
      LIMIT,
      hasSeeds ? SEED : { ...SEED, label: undefined },
      ...solversThatRan(dataset).map(
        ({ name }): Field<{ rows: Row[] }> => ({
          name: ['instance', 'limit_s', 'seed'].includes(name) ? `solver_${name}` : name,
          label: cellOf(name).text,
          measure: COUNT,
          of: ({ rows }) => costCell(rows.find(({ solver }) => solver === name)),
        }),
      ),
    ],
  });
}

/** One solver's runs, with all that its means are worked out from. */
export function runTable(dataset: Dataset, rows: Row[], scope: string): Exhibit | undefined {
  const scoreOf = scorerOf(dataset);
  const hasClauses = rows.every((row) => isGenerated(row.instance));
  const meanCost =
    hasClauses && new Set(rows.map(({ limit }) => limit)).size === 1 && estimate(rows.filter(didRun), costOrClauses);
  return declare({
    id: 'runs',
    title: `The runs of ${scope}`,
    caption: meanCost ? `Their mean cost is ${formatMean(meanCost.mean)}, where ${NO_ANSWER_COUNTS}.` : undefined,
    items: rows.map((row) => ({ row })),
    columns: [
      INSTANCE,
      LIMIT,
      SEED,
      {
        ...STATUS,
        of: ({ row }) => (isSpoiled(row) ? `${row.status}, not a fair run` : row.status),
        runs: ({ row }) => runsOf(row),
      },
      COST,
      hasClauses && {
        name: 'counts_as',
        label: 'Counts as',
        measure: COUNT,
        of: ({ row }) => (didRun(row) ? costOrClauses(row) : undefined),
      },
      { name: 'score', label: 'Score', measure: SCORE, of: ({ row }) => (didRun(row) ? scoreOf(row) : undefined) },
    ],
  });
}

/** Runs that failed or could not be done, by cause. Those with no answer are all listed if one has a cause, or else none. */
export function problemTable({ dataset }: Pick<Findings, 'dataset'>): Exhibit | undefined {
  const failed = listRecords(dataset).filter(({ status }) => !UNEVENTFUL.includes(status) && status !== 'skipped');
  const hasCause = failed.some(({ status, detail }) => status === 'no-answer' && detail);
  const records = failed.filter(({ status }) => hasCause || status !== 'no-answer');
  const solverOf = byName(dataset.solvers);
  return declare({
    id: 'problems',
    title: 'Runs that failed or could not be done',
    keyColumns: 2,
    items: groupsOf(records, ({ solver, status, detail }) => JSON.stringify([solver, status, detail])),
    columns: [
      { name: 'solver', label: 'Solver', of: ([{ solver }]) => solverCell(solverOf(solver)) },
      {
        name: 'status',
        label: 'Status',
        of: ([{ status }]) => status,
        runs: ([first]) => ({
          instance: first.instance,
          solver: first.solver,
          seed: first.seed,
          limit: lastLimit(first),
        }),
      },
      { name: 'runs', label: 'Runs', measure: COUNT, of: ({ length }) => length },
      { name: 'first_instance', label: 'First on', of: ([{ instance }]) => instance },
      { name: 'cause', label: 'Cause', of: ([{ detail = '', hint }]) => (hint ? `${detail}. ${hint}` : detail) },
    ],
  });
}
