// What `torchmsat check` concludes, for the terminal and for a pull request alike.

import type { Dataset, Row } from '../data/dataset.ts';
import { listContradictions } from '../data/warnings.ts';
import { toObjects } from '../formats/csv.ts';
import { type Table, textOf } from '../formats/table.ts';
import { printable } from '../formats/text.ts';
import { escapeMarkdown, toMarkdown, toTerminal } from '../formats/text-forms.ts';
import { problemTable } from '../tables/listings.ts';
import { type Change, changeTable, compareResults, describeChanges, type Pair, type Result } from './compare.ts';
import { compareMeans, meanChangeTable } from './means.ts';
import { pairedTable, testPairs } from './paired.ts';

/** GitHub drops a summary of over 1 MiB, and nobody reads one so long. */
const MOST_IN_SUMMARY = 200;

export interface Conclusion {
  passes: boolean;
  tables: Table[];
  lines: string[];
  /** For --json. */
  details?: object;
}

/** Runs that failed, and claims that a model refutes. Undefined with none. */
export function findFailures(dataset: Dataset): Conclusion | undefined {
  const isExcused = ({ record }: Row): boolean =>
    ['unsupported', 'skipped', 'no-answer'].includes(record?.status ?? '');
  const problems = problemTable({ ...dataset, rows: dataset.rows.filter((row) => !isExcused(row)) });
  const isRefuted = dataset.rows.some(({ refutation }) => refutation);
  if (!problems && !isRefuted) return undefined;
  const failures =
    problems?.rows.map(([solver, status, runs, instance, cause]) => [solver, textOf(status), runs, instance, cause]) ??
    [];
  const plain = { columns: ['solver', 'status', 'runs', 'first_instance', 'cause'], rows: failures };
  const details = { failures: problems ? toObjects({ ...problems, plain }) : [] };
  return {
    passes: false,
    tables: problems ? [problems] : [],
    lines: isRefuted ? listContradictions(dataset) : [],
    details,
  };
}

/** Each run; the means over the seeds, which may be off by a share; or a test over all of a solver's runs. */
export type Rule = 'runs' | { tolerance: number } | 'paired';

export function holdAgainstBaseline(expected: Result[], found: Result[], rule: Rule): Conclusion {
  const comparison = compareResults(expected, found);
  const { pairs, onlyBefore, onlyAfter } = comparison;
  const tolerance = typeof rule === 'object' ? rule.tolerance : undefined;
  const means = tolerance === undefined ? undefined : compareMeans(pairs, tolerance);
  const tests = rule === 'paired' ? testPairs(pairs) : undefined;
  // Under a test, single runs are listed only where they add up to a finding.
  const isFound = ({ before, change }: Pair): boolean =>
    tests?.some((test) => test.change === change && test.solver === before.solver && test.limit === before.limit) ??
    true;
  const tableOf = (title: string, kind: Change): Table =>
    means
      ? meanChangeTable(
          title,
          means.filter(({ change }) => change === kind),
        )
      : changeTable(
          title,
          pairs.filter((pair) => pair.change === kind && isFound(pair)),
          ['Baseline', 'Now'],
        );
  const tables = [tableOf('Better', 'better'), tableOf('Worse', 'worse'), ...(tests ? [pairedTable(tests)] : [])];
  const findings: { change: Change }[] = tests ?? means ?? pairs;
  const [better, worse, same] = (['better', 'worse', 'same'] as const).map(
    (kind) => findings.filter(({ change }) => change === kind).length,
  );
  const passes = worse + onlyBefore.length + onlyAfter.length === 0;
  const describe = ({ instance, solver, seed }: Result): string => `${solver} on ${instance}, seed ${seed}`;
  const rest = tests ? 'within noise' : tolerance ? `within ${Number((100 * tolerance).toPrecision(6))}%` : 'the same';
  const others = Object.entries({ new: onlyAfter, gone: onlyBefore }).map(([kind, { length }]) =>
    length > 0 ? `, ${length} ${kind}` : '',
  );
  const lacksProofs = pairs.some(({ before, after }) => before.isProved === undefined && after.isProved !== undefined);
  const lines = [
    ...(lacksProofs
      ? ['The baseline does not say which runs had a proof, so proofs are not guarded until you add --update.']
      : []),
    ...onlyBefore.map((result) => `In the baseline, but not run with the same instance and limit: ${describe(result)}`),
    ...onlyAfter.map((result) => `Not in the baseline: ${describe(result)}`),
    `${means ? 'Means over the seeds: ' : tests ? 'Paired tests: ' : ''}${worse} worse, ${better} better, ${same} ${rest}${others.join('')}.`,
    ...(passes && better === 0 ? [] : ['If this is intended, add --update.']),
  ];
  const details = {
    better,
    worse,
    same,
    ...describeChanges(comparison),
    tests: tests ? toObjects(pairedTable(tests)) : null,
  };
  return { passes, tables: tables.filter(({ rows }) => rows.length > 0), lines, details };
}

export function formatForTerminal({ tables, lines }: Conclusion): string {
  return [...tables.map((table) => `${toTerminal(table)}\n`), ...lines.map(printable)].join('\n');
}

export function formatSummary(name: string, { passes, tables, lines }: Conclusion): string {
  const abridge = (table: Table): Table => {
    const more = table.rows.length - MOST_IN_SUMMARY;
    return more > 0
      ? { ...table, rows: table.rows.slice(0, MOST_IN_SUMMARY), note: `The job's log has ${more} more.` }
      : table;
  };
  return [
    `### Cost check of ${escapeMarkdown(name)}: ${passes ? 'passed' : 'failed'}\n`,
    ...lines.slice(-MOST_IN_SUMMARY).map((line) => `${escapeMarkdown(line)}\n`),
    ...tables.toReversed().map(abridge).map(toMarkdown),
    '',
  ].join('\n');
}
