// Runs on the paper's clock, set against the costs that the paper lists for torchmSAT.

import { isOnPaperClock, isReplay, LOOK_AHEAD, paperRateOf } from '../../harness/experiment/clock.ts';
import { indexBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { PAPER_RATE } from '../../solvers/options/options.ts';
import { clockFor, stepsWithin } from '../../solvers/paper/clock.ts';
import { type Dataset, type LabelledSolver, type Row, solversThatRan } from '../data/dataset.ts';
import { paperCost, paperRows } from '../data/measures.ts';
import { formatRate, listInWords } from '../formats/text.ts';

export const INFERENCE_NOTE =
  "That the published costs came from the authors' procedure, the one in their repository, is an inference from public " +
  'code and a fit. The authors have not confirmed it.';

/** The paper's costs from here on are those that its time limits cut short. */
export const LARGE_COST = 1000;

export interface Match {
  row: Row;
  published: number;
}

export interface Replay {
  solver: LabelledSolver;
  /** Its results on those instances and limits that the paper has too. */
  matches: Match[];
  isStored?: boolean;
}

export interface Agreement {
  costs: number;
  withinAQuarter: number;
  withinFactorTwo: number;
  largeCosts: number;
  largeWithinATenth: number;
}

/** The authors' procedure first. */
export function listReplays(dataset: Dataset, published: Dataset): Replay[] {
  const solvers = solversThatRan(dataset).filter(isOnPaperClock);
  return matchPublished(
    dataset,
    solvers.sort((one, other) => Number(isReplay(other)) - Number(isReplay(one))),
    published,
  );
}

/** Leaves out a solver that has no instance and limit in common with the paper. */
export function matchPublished(dataset: Dataset, solvers: LabelledSolver[], published: Dataset): Replay[] {
  if (solvers.length === 0) return [];
  const theirs = published.rows.filter(({ solver }) => solver === 'torchmsat');
  const publishedAt = indexBy(theirs, ({ instance, limit }) => [instance.name, limit]);
  return solvers
    .map((solver) => ({
      solver,
      matches: paperRows(dataset)
        .filter((row) => row.solver === solver.name)
        .flatMap((row) => publishedAt(row.instance.name, row.limit).map((one) => ({ row, published: paperCost(one) }))),
    }))
    .filter(({ matches }) => matches.length > 0);
}

export function measureAgreement(matches: Match[], costOf: (row: Row) => number = paperCost): Agreement {
  const ratios = matches.map(({ row, published }) => costOf(row) / published);
  const large = ratios.filter((_, place) => matches[place].published >= LARGE_COST);
  return {
    costs: ratios.length,
    withinAQuarter: ratios.filter((ratio) => Math.abs(ratio - 1) <= 0.25).length,
    withinFactorTwo: ratios.filter((ratio) => ratio >= 0.5 && ratio <= 2).length,
    largeCosts: large.length,
    largeWithinATenth: large.filter((ratio) => Math.abs(ratio - 1) <= 0.1).length,
  };
}

/** The cost that a row would have at another R. Undefined if its run did not go that far. */
export function costAtRate({ record, limit, instance }: Row, solver: LabelledSolver, rate: number): number | undefined {
  if (!record?.clockRate) return undefined;
  const seconds = (limit * rate) / record.clockRate;
  const horizon = lastLimit(record) * (isReplay(solver) ? LOOK_AHEAD : 1);
  const clock = clockFor({ variableCount: instance.variables, clauseCount: instance.clauses }, record.clockRate);
  const allowedSteps = stepsWithin(horizon, clock);
  const hasRunOut = record.status === 'optimal' || (record.steps ?? Infinity) < allowedSteps;
  if (seconds > horizon && !hasRunOut) return undefined;
  const point = [...record.trace, ...(record.laterTrace ?? [])].findLast(([time]) => time <= seconds);
  return Number(point?.[1] ?? instance.clauses);
}

/** For the note of whatever shows results on the paper's clock. */
export function describePaperClock(solvers: LabelledSolver[]): string | undefined {
  const onClock = solvers.filter(isOnPaperClock);
  if (onClock.length === 0) return undefined;
  const names = [...new Set(onClock.map(({ label }) => label))];
  const rates = [...new Set(onClock.map((solver) => formatRate(paperRateOf(solver) ?? 0)))];
  const isFitted = onClock.every((solver) => paperRateOf(solver) === PAPER_RATE);
  return (
    `For ${names.length > 3 ? `${names.length} of the solvers` : listInWords(names)}, a limit is on the paper's clock, which counts steps and not wall time: ` +
    `t seconds stand for t · R / (variables · clauses) steps, with R = ${rates.join(' or ')}${isFitted ? ", which is fitted to the paper's costs" : ''}.`
  );
}
