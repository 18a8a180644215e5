// What `torchmsat check` concludes.

import { groupBy, groupsOf } from '../../harness/experiment/look-up.ts';
import type { PlannedRun } from '../../harness/experiment/runs.ts';
import { isSpoiled } from '../data/comparable.ts';
import type { Dataset, Row } from '../data/dataset.ts';
import { proofSeconds } from '../data/measures.ts';
import { problemTable } from '../exhibits/listings.ts';
import { toObjects, toTable } from '../formats/exhibit.ts';
import type { Table } from '../formats/table.ts';
import { count, formatLimit, formatPValue, listInWords } from '../formats/text.ts';
import { describeSeedShortage, isGuarded } from './baseline.ts';
import { compareResults, countChanges, describeChanges, type Outcome, type Pair, toPair } from './compare.ts';
import { instanceChangeTable } from './instance-table.ts';
import { findLosses, type Loss, listRandomised, sizeOfLoss, worstFirst } from './losses.ts';
import { FEWEST_SEEDS } from './noise.ts';

const MOST_NAMED = 5;
const ONE_SEED = `With one seed, any worse cost fails. A randomised solver needs ${FEWEST_SEEDS} seeds in the config.`;

export type RunAtLimit = Omit<PlannedRun, 'limits'> & { limit: number };

export interface Conclusion {
  /** A check is undecided if only runs that the machine disturbed speak against the solver. */
  verdict: 'passed' | 'failed' | 'undecided';
  sentences: string[];
  tables: Table[];
  worstRun?: RunAtLimit;
  /** For --json. */
  details?: object;
}

export interface Rules {
  /** Any worse run fails, however much the seeds vary. */
  isStrict?: boolean;
  disturbed?: RunAtLimit[];
}

export function holdAgainstBaseline(baseline: Outcome[], found: Outcome[], rules: Rules = {}): Conclusion {
  const comparison = compareResults(baseline, found);
  const { pairs, onlyBefore, onlyAfter } = comparison;
  const randomised = rules.isStrict ? [] : listRandomised(baseline);
  const suspected = findLosses(pairs, randomised);
  const { disturbed = [] } = rules;
  // A disturbance can only harm a run, so a check that passes in spite of it stands.
  const needsSecondLook = suspected.length > 0 && disturbed.length > 0;
  const judged = needsSecondLook ? excuse(pairs, disturbed) : pairs;
  const losses = needsSecondLook ? findLosses(judged, randomised) : suspected;
  const mismatches = [
    ...describeUnpaired(onlyBefore, 'In the baseline, but not run now'),
    ...describeUnpaired(onlyAfter, 'Not in the baseline'),
  ];
  const hasFailed = losses.length + mismatches.length > 0;
  if (!hasFailed && suspected.length > 0) return leaveUndecided(disturbed);

  const reversed = pairs.map(({ before, after }) => toPair(after, before));
  const gains = hasFailed ? [] : findLosses(reversed, randomised);
  const worse = worstFirst(losses.flatMap(({ instances }) => instances));
  const better = worstFirst(gains.flatMap(({ instances }) => instances)).map((runs) =>
    runs.map(({ before, after }) => toPair(after, before)),
  );
  const counts = countChanges(pairs);
  const blamed = new Set(worse.flat().map(({ after }) => after));
  const hasNoise = judged.some(({ after, change }) => change === 'worse' && !blamed.has(after));
  const hasOneSeed = new Set(baseline.map(({ seed }) => seed)).size === 1;
  const lacksProofs = pairs.some(({ before, after }) => before.isProved === undefined && after.isProved !== undefined);
  const sentences = [
    ...keepWidest(losses).map(describeLoss),
    ...mismatches,
    `Of ${count(pairs.length, 'result')}, ${counts.worse} got worse, ${counts.better} got better and ${counts.same} stayed the same.`,
    hasNoise && `The luck of the seeds can explain ${losses.length > 0 ? 'the other losses' : 'the losses'}.`,
    needsSecondLook &&
      `The machine disturbed ${count(disturbed.length, 'result')}. The table shows the baseline's in place of those that got worse.`,
    !rules.isStrict && (describeSeedShortage(baseline) ?? (hasOneSeed && losses.length > 0 && ONE_SEED)),
    lacksProofs && 'The baseline does not say which runs had a proof. To guard proofs, add --update.',
    gains.length > 0 && 'To guard the gains too, add --update and commit the baseline.',
    hasFailed && 'If this is intended, add --update and commit the baseline.',
  ];
  const tables = [
    instanceChangeTable('Worse than the baseline, worst first', worse),
    instanceChangeTable('Better than the baseline, best first', better),
  ];
  return {
    verdict: hasFailed ? 'failed' : 'passed',
    sentences: sentences.filter((sentence) => sentence !== false),
    tables: tables.filter(({ rows }) => rows.length > 0),
    worstRun: worse[0]?.toSorted((one, other) => sizeOfLoss(other) - sizeOfLoss(one))[0].after,
    details: { ...counts, ...describeChanges(comparison), losses: losses.map(lossToJson) },
  };
}

/** Whether `found` can be a baseline. If so, the conclusion says what it guards. */
export function judgeBaseline(dataset: Dataset, found: Outcome[], { isStrict, disturbed = [] }: Rules): Conclusion {
  if (disturbed.length > 0) return leaveUndecided(disturbed);
  const unguarded = dataset.solvers.find(({ name }) => !found.some((run) => run.solver === name && isGuarded(run)));
  if (unguarded) {
    const causes = problemTable({ dataset });
    return {
      verdict: 'failed',
      sentences: [`${unguarded.name} has no cost on any instance, so no change could make it worse.`],
      tables: causes ? [toTable(causes)] : [],
      worstRun: found.find(({ solver }) => solver === unguarded.name),
    };
  }
  const shortage = isStrict ? undefined : describeSeedShortage(found);
  if (shortage) return { verdict: 'failed', sentences: [shortage], tables: [] };

  const costs = found.filter(({ cost }) => cost !== null);
  const silent = found.filter((outcome) => !isGuarded(outcome));
  const sentences = [
    `The baseline has ${count(costs.length, 'cost')}.`,
    silent.length > 0 && `It has no answer for ${count(silent.length, 'run')}, on ${nameInstances(silent)}.`,
    !isStrict && dataset.seeds.length === 1 && ONE_SEED,
  ];
  return { verdict: 'passed', sentences: sentences.filter((sentence) => sentence !== false), tables: [] };
}

/** Runs that failed, and claims that a model refutes. Undefined with none. */
export function findFailures(dataset: Dataset): Conclusion | undefined {
  const rows = dataset.rows.filter((row) => !isExcused(row));
  const problems = problemTable({ dataset: { ...dataset, rows } });
  const refuted = dataset.rows.find(({ refutation }) => refutation);
  if (!problems && !refuted) return undefined;
  const failed = rows.filter(({ record }) => !['optimal', 'feasible', 'unsatisfiable'].includes(record?.status ?? ''));
  const failedRuns = groupsOf(failed, ({ record }) => record).map((limits) => toRun(limits[0]));
  const worst = failed.find(({ status }) => status !== 'unavailable') ?? refuted;
  return {
    verdict: 'failed',
    sentences: problems ? [`${count(failedRuns.length, 'run')} failed, on ${nameInstances(failedRuns)}.`] : [],
    tables: problems ? [toTable(problems)] : [],
    worstRun: worst && toRun(worst),
    details: { failures: problems ? toObjects(problems) : [] },
  };
}

/** The runs that might have had a lower cost or a proof on a quiet machine. */
export function listDisturbed({ rows, ranking }: Dataset): RunAtLimit[] {
  const disturbed = rows.filter((row) => row.record?.disturbed && isSpoiled(row, ranking));
  return disturbed.filter((row) => proofSeconds(row) === undefined).map(toRun);
}

/** A missing answer is held against the baseline, and so is a run that a machine short of memory has killed. */
function isExcused({ record }: Row): boolean {
  if (record?.status === 'crashed') return record.disturbed?.includes('out of memory') === true;
  return ['unsupported', 'skipped', 'no-answer'].includes(record?.status ?? '');
}

function toRun({ instance, solver, seed, limit }: Row): RunAtLimit {
  return { instance: instance.name, solver, seed, limit };
}

/** Takes each disturbed run that got worse to have done as well as in the baseline. */
function excuse(pairs: Pair[], disturbed: RunAtLimit[]): Pair[] {
  const keyOf = ({ instance, solver, seed, limit }: RunAtLimit): string =>
    JSON.stringify([instance, solver, seed, limit]);
  const keys = new Set(disturbed.map(keyOf));
  return pairs.map((pair) => {
    const { before, after, change } = pair;
    if (change !== 'worse' || !keys.has(keyOf(after))) return pair;
    return toPair(before, { ...after, cost: before.cost, isProved: before.isProved });
  });
}

function leaveUndecided(disturbed: RunAtLimit[]): Conclusion {
  const sentence =
    `The machine was too busy to measure ${count(disturbed.length, 'run')}, on ${nameInstances(disturbed)}. ` +
    'Try again with fewer --jobs, or end each run by a budget of steps, which no load can change.';
  return { verdict: 'undecided', sentences: [sentence], tables: [] };
}

function describeLoss({ solver, measure, p, instances }: Loss): string {
  const loss = { answers: 'lost answers', proofs: 'lost proofs', costs: 'has worse costs' }[measure];
  const names = nameInstances(instances.map(([{ after }]) => after));
  if (p === undefined) return `${solver} ${loss} on ${names}.`;
  return `${solver} ${loss} overall, more than luck explains (p ${formatPValue(p, '= ')}), above all on ${names}.`;
}

/** One for each solver and measure: the general loss, unless its instances are all losses by themselves. */
function keepWidest(losses: Loss[]): Loss[] {
  const alike = groupBy(losses, ({ solver, measure }) => `${measure} ${solver}`);
  return [...alike.values()].map(([single, general]) =>
    general && general.instances.length > single.instances.length ? general : single,
  );
}

/** One sentence for each solver. */
function describeUnpaired(outcomes: Outcome[], heading: string): string[] {
  return [...groupBy(outcomes, ({ solver }) => solver)].map(([solver, own]) => {
    const seeds = abridge(own.map(({ seed }) => `seed ${seed}`));
    const limits = abridge(own.map(({ limit }) => formatLimit(limit)));
    return `${heading}: ${solver} on ${nameInstances(own)}, with ${seeds}, at ${limits}.`;
  });
}

function nameInstances(runs: RunAtLimit[]): string {
  return abridge(runs.map(({ instance }) => instance));
}

function abridge(all: string[]): string {
  const names = [...new Set(all)];
  const more = names.length - MOST_NAMED;
  return listInWords(more > 0 ? [...names.slice(0, MOST_NAMED), `${more} more`] : names);
}

function lossToJson({ solver, measure, p, instances }: Loss): object {
  const names = new Set(instances.map(([{ after }]) => after.instance));
  return { solver, measure, p: p ?? null, instances: [...names] };
}
