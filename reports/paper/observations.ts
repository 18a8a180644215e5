// What we found beside the paper's claims. None of it confirms or refutes one of them.
import { PAPER_ROWS } from '../../generators/families.ts';
import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Dataset, findBuiltIn, type Row } from '../data/dataset.ts';
import { counterpartIn, groupOf, paperCost, paperRows } from '../data/measures.ts';
import { formatLimit, formatMean } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import type { Archive } from './archive.ts';
import { countInstances, onPaperRows } from './line-up.ts';
import { ALL_INSTANCES, PAPER_LIMITS } from './published.ts';
import { type Match, matchPublished } from './replay.ts';

export interface Observation {
  title: string;
  /** One sentence. */
  gist: string;
  /** How to read it. */
  comment: string;
  isStored: boolean;
}

/** Undefined where the results lack some of the instances. */
type Observe = (dataset: Dataset, archive: Archive) => Omit<Observation, 'isStored'> | undefined;

export function listObservations(dataset: Dataset, archive: Archive): Observation[] {
  const observers: [Observe, Dataset][] = [
    [observeAllFalse, archive.stored],
    [observeWalksat, archive.stored],
    [observeEngine, archive.storedRace],
  ];
  return observers.flatMap(([observe, stored]) => {
    const own = observe(onPaperRows(dataset), archive);
    const found = own ?? observe(stored, archive);
    return found ? { ...found, isStored: !own } : [];
  });
}

function observeAllFalse(dataset: Dataset, { published }: Archive): ReturnType<Observe> {
  const solver = findBuiltIn(dataset, 'all-false');
  const [control] = matchPublished(dataset, solver ? [solver] : [], published);
  const matches = control?.matches.filter(({ row }) => row.seed === dataset.seeds[0]) ?? [];
  if (matches.length < ALL_INSTANCES * PAPER_LIMITS.length) return undefined;
  const isLower = (group: Match[]): boolean => mean(group.map(({ row, published }) => paperCost(row) - published)) < 0;
  const cells = [...groupBy(matches, ({ row }) => `${groupOf(row.instance)} ${row.limit}`).values()];
  return {
    title: 'All false',
    gist: `Setting every variable false has a lower mean cost than the paper's torchmSAT in ${cells.filter(isLower).length} of its ${cells.length} cells.`,
    comment:
      `It is lower on ${matches.filter((match) => isLower([match])).length} of the ${matches.length} single costs. ` +
      'It owes that to these encodings, in which most clauses are negative, and says nothing of other formulas.',
  };
}

function observeWalksat(dataset: Dataset): ReturnType<Observe> {
  const rows = rowsAtOwnLimit(dataset, 'walksat');
  if (countInstances(rows) < ALL_INSTANCES) return undefined;
  return {
    title: 'WalkSAT',
    gist: `Textbook local search has ${describeOptima(rows)}.`,
    comment:
      'The paper compares only with solvers that call a SAT solver, and claims nothing against local search. But ' +
      "instances this easy for it say little of any method: our own solvers' optima on them are no feat either.",
  };
}

function observeEngine(dataset: Dataset): ReturnType<Observe> {
  const solver = findBuiltIn(dataset, 'torchmsat');
  const lsuRowOf = counterpartIn(dataset, 'lsu');
  const rows = rowsAtOwnLimit(dataset, 'torchmsat').filter((row) => row.instance.family === 'gt' && lsuRowOf(row));
  if (!solver || isOnPaperClock(solver) || countInstances(rows) < PAPER_ROWS) return undefined;
  const [own, lsu] = [rows, rows.flatMap((row) => lsuRowOf(row) ?? [])].map((runs) => mean(runs.map(paperCost)));
  return {
    title: 'Algorithm 1 on the wall clock',
    gist: `On GT, it has ${describeOptima(rows)}.`,
    comment:
      `Its mean cost at ${formatLimit(lastLimit(dataset))} is ${formatMean(own)}, and LSU's ${formatMean(lsu)}. Our sparse ` +
      "engine takes far more steps in a second than the paper's dense matrix could, so this is no result of the paper's.",
  };
}

function rowsAtOwnLimit(dataset: Dataset, name: string): Row[] {
  const isBuiltIn = findBuiltIn(dataset, name) !== undefined;
  return paperRows(dataset).filter(({ solver, limit }) => isBuiltIn && solver === name && limit === lastLimit(dataset));
}

function describeOptima(rows: Row[]): string {
  const times = rows.flatMap(({ status, record }) => (status === 'optimal' ? (record?.trace.at(-1)?.[0] ?? []) : []));
  const slowest = times.length > 0 ? `, the slowest in ${Math.max(...times).toFixed(1)} s` : '';
  return `the optimum in ${times.length} of ${rows.length} runs${slowest}`;
}
