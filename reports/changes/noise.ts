// Tells a loss from the luck of the seeds. If a change is harmless, the runs before and after it are exchangeable, and
// each test here counts how rarely a reshuffle of them would look so bad. docs/design/cost-check.md has the method.

import { groupsOf } from '../../harness/experiment/look-up.ts';
import { mean, sum } from '../statistics/basics.ts';
import { flipSigns } from '../statistics/sign-flips.ts';

export type Measure = 'answers' | 'proofs' | 'costs';

/** One measure of one solver on one instance at one limit, with a value for each seed. Higher is worse. */
export interface Series {
  instance: string;
  solver: string;
  limit: number;
  measure: Measure;
  /** For costs, the logarithm of 1 + cost, less its lowest value, and undefined for no answer. Otherwise 0 or 1. */
  before: (number | undefined)[];
  after: (number | undefined)[];
  /** The least step up from the lowest value. */
  unit: number;
}

/** A loss over all of a solver's instances. */
export interface GeneralLoss {
  series: Series[];
  /** One-sided, and corrected for the number of tests. */
  p: number;
}

/** Few seeds allow few p-values, so the tests of single instances raise far fewer false alarms than these levels allow. */
const LEVELS = { steady: 0.012, collapse: 0.025 };
/** With many instances the test for a general loss has power to spare, and leaves more room to the other tests. */
const GENERAL_LEVELS = { few: 0.025, many: 0.01 };
const MANY_INSTANCES = 20;
/** With fewer, even a complete separation of the runs is too likely to single out one instance among many. */
export const FEWEST_SEEDS = 5;
/** The most that the rule on lost answers may add to the false alarms. */
const MOST_ANSWER_RISK = 0.03;
/** A few costs can lie close by chance, so their spread is taken to be at least this share of them. */
const LEAST_SPREAD = 0.02;
/** A wider gap gets no more weight, so that one huge gain cannot hide a collapse elsewhere. */
const WIDEST_GAP = 6;
/** Seeds share their luck across instances if their totals vary so many times more than independence predicts. */
const SHARED_LUCK = 3;

/** The series that have lost more than luck explains, each by itself. */
export function findInstanceLosses(all: Series[]): Series[] {
  const silenced = all.filter((series) => series.measure === 'answers' && hasLeftSteadyValue(series));
  const collapsed = groupsOf(all, ({ measure }) => measure).flatMap(findCollapses);
  return [...new Set([...silenced, ...findSteadyLosses(all), ...collapsed])];
}

/** A paired sign-flip test for each solver and measure, over all limits and at each. The tests share one level. */
export function findGeneralLosses(all: Series[]): GeneralLoss[] {
  const instances = new Set(all.map(({ instance }) => instance));
  const level = GENERAL_LEVELS[instances.size < MANY_INSTANCES ? 'few' : 'many'];
  const groups = groupsOf(all, ({ solver, measure }) => `${measure} ${solver}`).flatMap((series) => {
    const weight = series[0].measure === 'costs' ? 1 : 0.5;
    const byLimit = groupsOf(series, ({ limit }) => limit);
    const parts = byLimit.map((part) => ({ series: part, weight: weight / 4 / byLimit.length }));
    return [{ series, weight }, ...(parts.length > 1 ? parts : [])];
  });
  // A test with too few changed runs could never fail, so it gets no share (Tarone, 1990).
  const tests = groups
    .map((group) => ({ ...group, ...standardise(group.series) }))
    .filter(({ rises }) => 0.5 ** rises.flat().filter((rise) => rise !== 0).length <= level);
  const totalWeight = sum(tests.map(({ weight }) => weight));
  return tests.flatMap(({ series, weight, rises, luck }) => {
    const p = (chanceOfRise(rises.flat()) * totalWeight) / weight;
    if (p > level) return [];
    const isLuckShared = sumSquares(addRows(luck)) > SHARED_LUCK * sumSquares(luck.flat());
    return isLuckShared && !holdsOverSeeds(addRows(rises), level) ? [] : { series, p };
  });
}

/** `answerShares` has the share of the seeds that answer, for each instance. */
export function countSeedsNeeded(answerShares: number[]): number {
  const chanceToFallSilent = (seeds: number): number =>
    sum(answerShares.map((share) => (share * (1 - share)) ** seeds));
  let seeds = FEWEST_SEEDS;
  while (chanceToFallSilent(seeds) > MOST_ANSWER_RISK) seeds++;
  return seeds;
}

/** Whether the baseline's seeds all agree, and every seed is now worse. */
function hasLeftSteadyValue({ before, after }: Series): boolean {
  const [steady] = before;
  if (steady === undefined || before.some((value) => value !== steady)) return false;
  return after.every((value) => value !== undefined && value > steady);
}

/** Luck can do that only where exactly half of all runs share the best value, so those series set the bar. */
function findSteadyLosses(all: Series[]): Series[] {
  const candidates = all.filter(({ before, after }) => {
    const values = present([...before, ...after]);
    const best = Math.min(...values);
    return values.length === 2 * before.length && values.filter((value) => value === best).length === before.length;
  });
  const losses = candidates.filter(hasLeftSteadyValue);
  if (losses.length === 0) return [];
  const seeds = losses[0].before.length;
  const chanceOfEach = 1 / binomial(2 * seeds, seeds);
  const lossCount = countInstances(losses);
  const chance = binomial(countInstances(candidates), lossCount) * chanceOfEach ** lossCount;
  return chance <= Math.max(LEVELS.steady, chanceOfEach) ? losses : [];
}

/** The limits and measures of one run share its luck, so they count once. */
function countInstances(all: Series[]): number {
  return new Set(all.map(({ solver, instance }) => JSON.stringify([solver, instance]))).size;
}

/**
 * At each gap in a series' sorted values, Fisher's exact test asks whether too many of the runs above it are new. Simes'
 * weighted test joins them, and wide gaps weigh most. A width ignores which runs are new, so the weights bias nothing.
 */
function findCollapses(all: Series[]): Series[] {
  const seeds = all[0].before.length;
  // A stored baseline with too few seeds must still catch a collapse.
  const level = Math.max(LEVELS.collapse, 1.1 / binomial(2 * seeds, seeds));
  const gaps = all.flatMap(listGaps).filter(({ leastP }) => leastP <= level);
  const weigh = (some: Gap[]): number => sum(some.map(({ weight }) => weight));
  const totalWeight = weigh(gaps);
  const suspects = gaps.filter(({ p }) => p <= level).sort((one, other) => one.p - other.p);
  const last = suspects.findLastIndex(
    ({ p }, place) => p <= (level * weigh(suspects.slice(0, place + 1))) / totalWeight,
  );
  const found = suspects.slice(0, last + 1);
  // A narrow gap can ride along with a wide one by chance, and is not blamed.
  const leastWeight = weigh(found) / found.length / 10;
  return found.filter(({ weight }) => weight >= leastWeight).map(({ series }) => series);
}

interface Gap {
  series: Series;
  weight: number;
  p: number;
  /** The p that it would have if the worst runs were all new. */
  leastP: number;
}

function listGaps(series: Series): Gap[] {
  const after = present(series.after);
  const sorted = [...present(series.before), ...after].sort((one, other) => one - other);
  return sorted.slice(1).flatMap((value, place) => {
    if (value === sorted[place]) return [];
    const below = sorted.slice(0, place + 1);
    const spread = Math.hypot(deviation(below), LEAST_SPREAD, series.unit / Math.exp(sorted[place]));
    const width = (value - sorted[place]) / spread;
    const aboveCount = sorted.length - below.length;
    const chanceOf = (newAbove: number): number => fisherTail(newAbove, aboveCount, after.length, sorted.length);
    return {
      series,
      weight: 1 + Math.min(width, WIDEST_GAP) ** 4,
      p: chanceOf(after.filter((one) => one >= value).length),
      leastP: chanceOf(Math.min(aboveCount, after.length)),
    };
  });
}

/** Both have a row for each instance and a column for each seed, in units of the instance's own spread. */
interface Standardised {
  /** Each run's value now, less its value in the baseline. */
  rises: number[][];
  /** Each baseline run's value, less the mean of those. */
  luck: number[][];
}

/** The limits of one run share its luck, so they are added up. */
function standardise(all: Series[]): Standardised {
  const scaled = all.map(({ instance, before, after }) => {
    const spread = deviation(present([...before, ...after])) || 1;
    const centre = mean(present(before));
    const difference = (value?: number, from?: number): number =>
      value === undefined || from === undefined ? 0 : (value - from) / spread;
    return {
      instance,
      rises: after.map((value, seed) => difference(value, before[seed])),
      luck: before.map((value) => difference(value, centre)),
    };
  });
  const instances = groupsOf(scaled, ({ instance }) => instance);
  return {
    rises: instances.map((limits) => addRows(limits.map(({ rises }) => rises))),
    luck: instances.map((limits) => addRows(limits.map(({ luck }) => luck))),
  };
}

function chanceOfRise(rises: number[]): number {
  return sum(rises) > 0 ? flipSigns(rises) / 2 : 1;
}

/** With five seeds or fewer, that takes a rise on each. */
function holdsOverSeeds(totals: number[], level: number): boolean {
  return chanceOfRise(totals) <= Math.max(level, 0.5 ** totals.length);
}

/** The chance that `drawn` of `total` runs include at least `hits` of the `marked` ones. */
function fisherTail(hits: number, drawn: number, marked: number, total: number): number {
  let ways = 0;
  for (let count = hits; count <= Math.min(drawn, marked); count++)
    ways += binomial(marked, count) * binomial(total - marked, drawn - count);
  return ways / binomial(total, drawn);
}

function binomial(total: number, chosen: number): number {
  let ways = 1;
  for (let step = 0; step < chosen; step++) ways = (ways * (total - step)) / (step + 1);
  return ways;
}

function addRows(rows: number[][]): number[] {
  return rows[0].map((_, column) => sum(rows.map((row) => row[column] ?? 0)));
}

function sumSquares(values: number[]): number {
  return sum(values.map((value) => value ** 2));
}

function deviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

function present(values: (number | undefined)[]): number[] {
  return values.filter((value) => value !== undefined);
}
