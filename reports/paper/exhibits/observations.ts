// What we found beside the paper's claims. None of it confirms or refutes one of them.

import { PAPER_ROWS } from '../../../generators/families.ts';
import { groupsOf } from '../../../harness/experiment/look-up.ts';
import { lastLimit } from '../../../harness/experiment/runs.ts';
import type { Dataset, Row } from '../../data/dataset.ts';
import { costOrClauses } from '../../data/measures.ts';
import type { Prose } from '../../formats/exhibit.ts';
import { formatLimit, formatMean } from '../../formats/text.ts';
import { mean } from '../../statistics/basics.ts';
import type { PaperFindings } from '../findings.ts';
import { cellOf, countInstances, findBuiltIn, meanCost, onPaperInstances } from '../line-up.ts';
import { ALL_INSTANCES, PAPER_LIMITS } from '../published.ts';
import { type Match, matchPublished } from '../replay.ts';

/** Undefined where the results lack some of the instances. */
type Observe = (dataset: Dataset, published: Dataset) => string | undefined;

export function listObservations({ dataset, archive }: PaperFindings): Prose | undefined {
  const observers: [Observe, Dataset][] = [
    [observeAllFalse, archive.stored],
    [observeWalksat, archive.stored],
    [observeEngine, archive.storedRace],
  ];
  const paragraphs = observers.flatMap(([observe, stored]) => {
    const own = observe(onPaperInstances(dataset), archive.published);
    const spare = !own && !dataset.isPublished && observe(stored, archive.published);
    return own ?? (spare ? `From a stored run: ${spare}` : []);
  });
  return paragraphs.length > 0 ? { title: 'What the paper does not test', style: 'list', paragraphs } : undefined;
}

function observeAllFalse(dataset: Dataset, published: Dataset): string | undefined {
  const solver = findBuiltIn(dataset, 'all-false');
  const [control] = matchPublished(solver ? [solver] : [], dataset.rows, published);
  const matches = control?.matches.filter(({ row }) => row.seed === dataset.seeds[0]) ?? [];
  if (matches.length < ALL_INSTANCES * PAPER_LIMITS.length) return undefined;
  const isLower = (group: Match[]): boolean =>
    mean(group.map(({ row, published }) => costOrClauses(row) - published)) < 0;
  const cells = groupsOf(matches, ({ row }) => cellOf(row));
  return (
    `Setting every variable false has a lower mean cost than the paper's torchmSAT in ${cells.filter(isLower).length} of its ${cells.length} cells, ` +
    `and is lower on ${matches.filter((match) => isLower([match])).length} of the ${matches.length} single costs. ` +
    'It owes that to these encodings, in which most clauses are negative, and says nothing of other formulas.'
  );
}

function observeWalksat(dataset: Dataset): string | undefined {
  const rows = rowsAtOwnLimit(dataset, 'walksat');
  if (countInstances(rows) < ALL_INSTANCES) return undefined;
  return (
    `WalkSAT, a textbook local search, has ${describeOptima(rows)}. The paper compares only with solvers that call a SAT solver, ` +
    "and claims nothing against local search. But instances this easy for it say little of any method, this harness's own included."
  );
}

function observeEngine(dataset: Dataset): string | undefined {
  const [own, lsu] = ['torchmsat', 'lsu'].map((name) =>
    rowsAtOwnLimit(dataset, name).filter(({ instance }) => instance.family === 'gt'),
  );
  if ([own, lsu].some((rows) => countInstances(rows) < PAPER_ROWS) || own[0].record?.clockRate) return undefined;
  return (
    `On GT and on the wall clock, Algorithm 1 has ${describeOptima(own)}. Its mean cost at ${formatLimit(lastLimit(dataset))} is ` +
    `${formatMean(meanCost(own))}, and LSU's ${formatMean(meanCost(lsu))}. The sparse engine takes far more steps in a second ` +
    "than the paper's dense matrix could, so this is no result of the paper's."
  );
}

function rowsAtOwnLimit(dataset: Dataset, name: string): Row[] {
  return dataset.rows.filter(({ solver, limit }) => solver === name && limit === lastLimit(dataset));
}

function describeOptima(rows: Row[]): string {
  const times = rows.flatMap(({ status, record }) => (status === 'optimal' ? (record?.trace.at(-1)?.[0] ?? []) : []));
  const slowest = times.length > 0 ? `, the slowest in ${Math.max(...times).toFixed(1)} s` : '';
  return `the optimum in ${times.length} of ${rows.length} runs${slowest}`;
}
