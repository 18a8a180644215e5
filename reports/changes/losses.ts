// Decides which of the differences from a baseline are losses.

import { groupBy, groupsOf } from '../../harness/experiment/look-up.ts';
import { mean } from '../statistics/basics.ts';
import type { Outcome, Pair } from './compare.ts';
import { findGeneralLosses, findInstanceLosses, type Measure, type Series } from './noise.ts';

export interface Loss {
  solver: string;
  measure: Measure;
  /** Set for a loss over all instances. Otherwise each of `instances` is a loss by itself. */
  p?: number;
  /** The runs of each instance that is worse, at one limit, worst first. */
  instances: Pair[][];
}

/** The solvers in `randomised` are allowed the luck of their seeds. For any other, each worse run is a loss. */
export function findLosses(pairs: Pair[], randomised: string[]): Loss[] {
  const isRandomised = ({ before }: Pair): boolean => randomised.includes(before.solver);
  const exact = groupSeeds(pairs.filter((pair) => !isRandomised(pair))).flatMap((runs) => {
    const measures = new Set(runs.filter(({ change }) => change === 'worse').map(whatIsLost));
    return [...measures].map((measure) => ({ runs, measure }));
  });

  const runsOf = new Map<Series, Pair[]>();
  for (const runs of withoutTwins(groupSeeds(pairs.filter(isRandomised))))
    for (const series of toSeries(runs)) runsOf.set(series, runs);
  const allSeries = [...runsOf.keys()];
  const lookUp = (series: Series): Pair[] => runsOf.get(series) ?? [];
  const tested = findInstanceLosses(allSeries).map((series) => ({ runs: lookUp(series), measure: series.measure }));

  const single = groupBy([...exact, ...tested], ({ runs, measure }) => `${measure} ${runs[0].before.solver}`);
  const general = groupBy(findGeneralLosses(allSeries), ({ series: [first] }) => `${first.measure} ${first.solver}`);
  return [
    ...[...single.values()].map((found) => ({
      solver: found[0].runs[0].before.solver,
      measure: found[0].measure,
      instances: worstFirst(found.map(({ runs }) => runs)),
    })),
    ...[...general.values()].map(([{ series, p }]) => ({
      solver: series[0].solver,
      measure: series[0].measure,
      p,
      instances: worstFirst(series.filter(hasRisen).map(lookUp)),
    })),
  ];
}

/** The solvers whose seeds disagree on some instance. */
export function listRandomised(outcomes: Outcome[]): string[] {
  const groups = groupsOf(outcomes, seedsKey);
  const varied = groups.filter(([first, ...others]) =>
    others.some(({ cost, isProved }) => cost !== first.cost || isProved !== first.isProved),
  );
  return [...new Set(varied.map(([{ solver }]) => solver))];
}

/** Runs with the same key differ only in their seeds. */
export function seedsKey({ instance, solver, limit }: Outcome): string {
  return JSON.stringify([instance, solver, limit]);
}

export function worstFirst(instances: Pair[][]): Pair[][] {
  const sized = [...new Set(instances)].map((runs) => ({ runs, size: mean(runs.map(sizeOfLoss)) }));
  return sized.sort((one, other) => other.size - one.size).map(({ runs }) => runs);
}

/** The fall in anytime score, with both runs scored against the better one. A lost proof adds a half. */
export function sizeOfLoss({ before, after }: Pair): number {
  const proofs = before.isProved === undefined ? 0 : (Number(before.isProved) - Number(after.isProved ?? false)) / 2;
  if (before.cost === null || after.cost === null)
    return proofs + Number(after.cost === null) - Number(before.cost === null);
  const old = BigInt(before.cost);
  const now = BigInt(after.cost);
  return proofs + Number(now - old) / Number(1n + (old > now ? old : now));
}

function groupSeeds(pairs: Pair[]): Pair[][] {
  const bySeed = pairs.toSorted((one, other) => one.before.seed - other.before.seed);
  return groupsOf(bySeed, ({ before }) => seedsKey(before));
}

/** Instances with the same clauses have the same luck, so they count once. */
function withoutTwins(instances: Pair[][]): Pair[][] {
  const twins = groupBy(instances, ([{ after }]) =>
    seedsKey({ ...after, instance: `${after.sha256} ${after.isWeighted}` }),
  );
  return [...twins.values()].map(([first]) => first);
}

function whatIsLost({ before, after }: Pair): Measure {
  if (before.cost === after.cost) return 'proofs';
  return after.cost === null ? 'answers' : 'costs';
}

function toSeries(runs: Pair[]): Series[] {
  const { instance, solver, limit } = runs[0].before;
  const costs = runs.flatMap(({ before, after }) => [before.cost, after.cost]).filter((cost) => cost !== null);
  // Subtracting the lowest cost first keeps costs above 2^53 apart.
  const lowest = costs.map(BigInt).reduce((one, other) => (other < one ? other : one), BigInt(costs[0] ?? 0));
  const unit = 1 / Number(1n + lowest);
  const measureBy = (measure: Measure, read: (outcome: Outcome) => number | undefined): Series => ({
    instance,
    solver,
    limit,
    measure,
    before: runs.map(({ before }) => read(before)),
    after: runs.map(({ after }) => read(after)),
    unit: measure === 'costs' ? unit : 1,
  });
  const hasProofs = runs.every(({ before, after }) => before.isProved !== undefined && after.isProved !== undefined);
  return [
    measureBy('answers', ({ cost }) => Number(cost === null)),
    measureBy('costs', ({ cost }) => (cost === null ? undefined : Math.log1p(Number(BigInt(cost) - lowest) * unit))),
    ...(hasProofs ? [measureBy('proofs', ({ isProved }) => Number(!isProved))] : []),
  ];
}

function hasRisen({ before, after }: Series): boolean {
  return mean(after.filter((value) => value !== undefined)) > mean(before.filter((value) => value !== undefined));
}
