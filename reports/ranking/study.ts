// A study: each grid's best setting is picked on the tuning side, and only that one is judged, on the held-out side.
// With no family held out, both sides are all the instances, and the pick is labelled as flattered.

import { lastLimitOf } from '../../harness/experiment/clock.ts';
import type { Track } from '../../harness/experiment/experiment.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Status } from '../../harness/experiment/record.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { entryNameOf } from '../../harness/store/identity.ts';
import { isSpoiled, keepComparable } from '../data/comparable.ts';
import {
  type Dataset,
  didRun,
  isHeldOut,
  parameterOf,
  type Row,
  solversThatRan,
  withoutTwins,
} from '../data/dataset.ts';
import type { LabelledSolver } from '../data/labels.ts';
import { bestCosts, isCutShort, PENALTY, penalisedSeconds, scorerOf } from '../data/measures.ts';
import { type Measure, SCORE, SECONDS } from '../formats/exhibit.ts';
import { estimate, mean } from '../statistics/basics.ts';
import { estimateMean, type Mean } from '../statistics/inference.ts';
import { flipSigns } from '../statistics/sign-flips.ts';

const FAILURES: Status[] = ['invalid', 'crashed', 'memory-out', 'output-limit'];

/** A solver's means on one side, at its longest limit. */
export interface Performance {
  score: number;
  par2: number;
  /** The results on that side, one per instance and seed. */
  rows: Row[];
}

export interface Grid {
  name: string;
  /** Those with more than one value. */
  parameters: string[];
  settings: LabelledSolver[];
  /** Undefined until some setting has a result. */
  pick?: LabelledSolver;
  /** How many other settings do exactly as well as the pick. */
  tied: number;
}

export interface Study {
  grids: Grid[];
  /** Whether PAR-2 decides, and not the score. */
  isByProofs: boolean;
  /** Whether every instance of the tuning side has a spoiled run. */
  isSpoiled: boolean;
  tuning: Map<LabelledSolver, Performance>;
  heldOut?: Map<LabelledSolver, Performance>;
  /** What rankings and all other figures are made from. */
  judged: Dataset;
}

/** Undefined for an experiment with neither a grid nor a held-out side. */
export function conductStudy(given: Dataset): Study | undefined {
  const { heldOut: families, solvers, ranking, picks } = given;
  const allSettings = solvers.filter(({ setting }) => setting);
  if (!families && allSettings.length === 0) return undefined;
  const dataset = withoutTwins(given);
  const best = bestCosts(dataset);
  const isByProofs = ranking === 'exact';
  const track = isByProofs ? 'exact' : 'anytime';
  const { side, isSpoiled } = gatherTuningSide(dataset, track);
  const tuning = measureSolvers({ ...side, best });
  const meanOf = (solver?: LabelledSolver): number | undefined =>
    solver && tuning.get(solver)?.[isByProofs ? 'par2' : 'score'];
  const grids = [...groupBy(allSettings, entryNameOf)].map(([name, settings]): Grid => {
    const pick = picks ? settings.find((one) => picks.includes(one.name)) : pickBest(settings, tuning, isByProofs);
    const tied = settings.filter((one) => one !== pick && meanOf(one) === meanOf(pick)).length;
    return { name, settings, parameters: listParameters(settings), pick, tied };
  });
  const shown = solvers
    .filter((solver) => !solver.setting || grids.some(({ pick }) => pick === solver))
    .map((solver) =>
      families || countRivals(solver, grids) < 2
        ? solver
        : { ...solver, label: `${solver.label} (picked on these instances)` },
    );
  const names = new Set(shown.map(({ name }) => name));
  const instances = new Set(dataset.instances.filter((one) => !families || isHeldOut(dataset, one)));
  const rows = dataset.rows.filter(({ solver, instance }) => names.has(solver) && instances.has(instance));
  const judged = { ...dataset, solvers: shown, instances: [...instances], rows, best };
  const heldOut = families && measureSolvers(keepComparable(judged, track));
  return { grids, isByProofs, isSpoiled, tuning, heldOut, judged };
}

/** The settings that go to the held-out side. They are picked on the whole experiment, whatever part of it is shown. */
export function listPicks(dataset: Dataset): string[] | undefined {
  return dataset.heldOut && conductStudy(dataset)?.grids.flatMap(({ pick }) => pick?.name ?? []);
}

/** Of how many settings this one is the best. 1 for a solver with no grid. */
export function countRivals({ name }: LabelledSolver, grids: Grid[]): number {
  return grids.find(({ pick }) => pick?.name === name)?.settings.length ?? 1;
}

export function decisiveMeasure({ isByProofs }: Study): Measure & { name: string; of(one: Performance): number } {
  return isByProofs
    ? { ...SECONDS, name: 'PAR-2', of: ({ par2 }) => par2 }
    : { ...SCORE, name: 'score', of: ({ score }) => score };
}

/**
 * By how much the pick leads each other setting on the tuning side. Each p is multiplied by the number of the others,
 * so the truly best setting is among those that cannot be told from the pick in 95% of studies.
 */
export function measureGaps(study: Study, { pick, settings }: Grid): Map<LabelledSolver, { margin: Mean; p: number }> {
  const { tuning, isByProofs, judged } = study;
  const goodness = isByProofs ? (row: Row): number => -penalisedSeconds(row) : scorerOf(judged);
  const byInstance = (solver?: LabelledSolver): Map<InstanceInfo, number> => {
    const rowsOf = groupBy((solver && tuning.get(solver)?.rows) ?? [], ({ instance }) => instance);
    return new Map([...rowsOf].map(([instance, seeds]) => [instance, mean(seeds.map(goodness))]));
  };
  const ofPick = byInstance(pick);
  const others = settings.filter((solver) => solver !== pick);
  const range = isByProofs ? PENALTY * lastLimit(judged) : 1;
  const gaps = others.flatMap((solver) => {
    const leads = [...byInstance(solver)].flatMap(([instance, value]) =>
      ofPick.has(instance) ? Number(ofPick.get(instance)) - value : [],
    );
    if (leads.length === 0) return [];
    const p = Math.min(others.length * flipSigns(leads), 1);
    return [[solver, { margin: estimateMean(leads, -range, range), p }] as const];
  });
  return new Map(gaps);
}

function listParameters(settings: LabelledSolver[]): string[] {
  const keys = new Set(settings.flatMap(({ setting }) => Object.keys(setting?.parameters ?? {})));
  return [...keys].filter((key) => new Set(settings.map((solver) => parameterOf(solver, key))).size > 1);
}

/** Without the instances on which some setting had no fair run. A solver with no grid needs a fair run on all the rest. */
function gatherTuningSide(dataset: Dataset, track: Track): { side: Dataset; isSpoiled: boolean } {
  const solvers = solversThatRan(dataset);
  const limits = new Map(solvers.map((solver) => [solver.name, lastLimitOf(solver, dataset)]));
  const settings = new Set(solvers.flatMap(({ name, setting }) => (setting ? name : [])));
  const without = (rows: Row[], isFlawed: (row: Row) => boolean): Row[] => {
    const flawed = new Set(rows.flatMap((row) => (settings.has(row.solver) && isFlawed(row) ? row.instance : [])));
    const kept = rows.filter(({ instance }) => !flawed.has(instance));
    const rivals = new Set(kept.filter(isFlawed).map(({ solver }) => solver));
    return kept.filter(({ solver }) => !rivals.has(solver));
  };
  const all = dataset.rows.filter((row) => !isHeldOut(dataset, row.instance) && row.limit === limits.get(row.solver));
  const taken = without(all, ({ status }) => status === 'unsupported').filter(didRun);
  const fair = without(taken, (row) => isSpoiled(row, track));
  const isAllSpoiled = fair.length === 0 && taken.length > 0;
  return { side: { ...dataset, rows: isAllSpoiled ? taken : fair }, isSpoiled: isAllSpoiled };
}

function measureSolvers(dataset: Dataset): Map<LabelledSolver, Performance> {
  const rowsOf = groupBy(dataset.rows, ({ solver }) => solver);
  const scoreOf = scorerOf(dataset);
  const entries = dataset.solvers.flatMap((solver) => {
    const limit = lastLimitOf(solver, dataset);
    const rows = rowsOf.get(solver.name)?.filter((row) => row.limit === limit) ?? [];
    const score = estimate(rows, scoreOf)?.mean ?? 0;
    const par2 = estimate(rows, penalisedSeconds)?.mean ?? 0;
    return rows.length > 0 ? [[solver, { score, par2, rows }] as const] : [];
  });
  return new Map(entries);
}

/**
 * Among those with the most results, as a mean over fewer is no match for them. A tie goes to fewer failures, then to
 * the other measure, then to the first.
 */
function pickBest(
  settings: LabelledSolver[],
  tuning: Study['tuning'],
  isByProofs: boolean,
): LabelledSolver | undefined {
  const entries = settings.flatMap((solver) => {
    const performance = tuning.get(solver);
    const failures = performance?.rows.filter(({ record }) => record && FAILURES.includes(record.status)).length ?? 0;
    return performance ? { ...performance, solver, failures } : [];
  });
  const isTimed = !entries.some(({ rows }) => rows.some(isCutShort));
  return entries.sort((one, other) => {
    const byScore = other.score - one.score;
    const byTime = one.par2 - other.par2;
    const [first, second] = isByProofs ? [byTime, byScore] : [byScore, isTimed ? byTime : 0];
    return other.rows.length - one.rows.length || first || one.failures - other.failures || second;
  })[0]?.solver;
}
