// A study: each grid's best setting is picked on the tuning side, and only that one is judged, on the held-out side.
// With no family held out, both sides are all the instances, and the pick is labelled as flattered.
import { limitsOf } from '../../harness/experiment/clock.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { entryNameOf } from '../../harness/store/identity.ts';
import { type Dataset, type LabelledSolver, type Row, withoutTwins } from '../data/dataset.ts';
import { anytimeScore, bestCosts, proofSeconds } from '../data/measures.ts';
import { estimate } from '../statistics/basics.ts';
import { PENALTY } from './proofs.ts';

/** A solver's means on one side, at its longest limit. */
export interface Performance {
  score: number;
  par2: number;
  /** Its results there, one per instance and seed. */
  runCount: number;
}

export interface Grid {
  name: string;
  /** Those with more than one value. */
  parameters: string[];
  settings: LabelledSolver[];
  /** Undefined until some setting has a result. */
  pick?: LabelledSolver;
}

export interface Study {
  grids: Grid[];
  /** Whether PAR-2 decides, and not the score. */
  isByProofs: boolean;
  tuning: Map<LabelledSolver, Performance>;
  heldOut?: Map<LabelledSolver, Performance>;
  /** What rankings and all other figures are made from. */
  judged: Dataset;
}

/** Undefined for an experiment with neither a grid nor a held-out side. */
export function conductStudy(given: Dataset): Study | undefined {
  const { heldOut: families, solvers, ranking, picks } = given;
  if (!families && !solvers.some(({ setting }) => setting)) return undefined;
  const dataset = withoutTwins(given);
  const isHeldOut = ({ family = '' }: InstanceInfo): boolean => families?.includes(family) ?? false;
  const best = bestCosts(dataset);
  const tuning = measure(dataset, (instance) => !isHeldOut(instance), best);
  const isByProofs = ranking === 'exact';
  const grids = [
    ...groupBy(
      solvers.filter(({ setting }) => setting),
      entryNameOf,
    ),
  ].map(
    ([name, settings]): Grid => ({
      ...{ name, settings, parameters: listParameters(settings) },
      pick: picks ? settings.find((one) => picks.includes(one.name)) : pickBest(settings, tuning, isByProofs),
    }),
  );
  const shown = solvers
    .filter((solver) => !solver.setting || grids.some(({ pick }) => pick === solver))
    .map((solver) =>
      families || countRivals(solver, grids) < 2
        ? solver
        : { ...solver, label: `${solver.label} (picked on these instances)` },
    );
  const [names, instances] = [
    new Set(shown.map(({ name }) => name)),
    new Set(dataset.instances.filter((one) => !families || isHeldOut(one))),
  ];
  const rows = dataset.rows.filter(({ solver, instance }) => names.has(solver) && instances.has(instance));
  const judged = { ...dataset, solvers: shown, instances: [...instances], rows, best };
  return { grids, isByProofs, tuning, heldOut: families && measure(judged, isHeldOut, best), judged };
}

/** The settings that go to the held-out side. They are picked on the whole experiment, whatever part of it is shown. */
export function listPicks(dataset: Dataset): string[] | undefined {
  return dataset.heldOut && conductStudy(dataset)?.grids.flatMap(({ pick }) => pick?.name ?? []);
}

/** Of how many settings this one is the best. 1 for a solver with no grid. */
export function countRivals({ name }: LabelledSolver, grids: Grid[]): number {
  return grids.find(({ pick }) => pick?.name === name)?.settings.length ?? 1;
}

function listParameters(settings: LabelledSolver[]): string[] {
  const keys = new Set(settings.flatMap(({ setting }) => Object.keys(setting?.parameters ?? {})));
  return [...keys].filter((key) => new Set(settings.map(({ setting }) => String(setting?.parameters[key]))).size > 1);
}

/** As in the rankings, an instance that a solver cannot take counts as one with no answer. */
function measure(
  dataset: Dataset,
  isOnSide: (instance: InstanceInfo) => boolean,
  best: Map<InstanceInfo, bigint>,
): Map<LabelledSolver, Performance> {
  const rowsOf = groupBy(
    dataset.rows.filter(({ instance, status }) => isOnSide(instance) && status !== 'unavailable'),
    ({ solver }) => solver,
  );
  const entries = dataset.solvers.flatMap((solver) => {
    const limit = lastLimit({ limits: limitsOf(solver, dataset) });
    const rows = rowsOf.get(solver.name)?.filter((row) => row.limit === limit) ?? [];
    const meanOf = (read: (row: Row) => number): number => estimate(rows, read)?.mean ?? 0;
    const score = meanOf(({ cost, instance }) => anytimeScore(cost, best.get(instance)));
    const par2 = meanOf((row) => proofSeconds(row) ?? PENALTY * limit);
    return rows.length > 0 ? [[solver, { score, par2, runCount: rows.length }] as const] : [];
  });
  return new Map(entries);
}

/** Among those with the most results, as a mean over fewer is no match for them. A tie goes to the other measure, then to the first. */
function pickBest(
  settings: LabelledSolver[],
  tuning: Study['tuning'],
  isByProofs: boolean,
): LabelledSolver | undefined {
  const entries = settings.flatMap((solver) =>
    tuning.has(solver) ? { solver, ...(tuning.get(solver) as Performance) } : [],
  );
  return entries.sort((one, other) => {
    const [byScore, byTime] = [other.score - one.score, one.par2 - other.par2];
    return other.runCount - one.runCount || (isByProofs ? byTime || byScore : byScore || byTime);
  })[0]?.solver;
}
