// What both rankings share: who is ranked on which instances, and how two solvers are set against each other.

import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import type { Track } from '../../harness/experiment/experiment.ts';
import { indexBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Comparable, keepComparable } from '../data/comparable.ts';
import type { Dataset, Row } from '../data/dataset.ts';
import type { LabelledSolver } from '../data/labels.ts';
import { familyOf } from '../data/measures.ts';
import { formatLimit } from '../formats/text.ts';
import { correctForMany, estimateMean, type Mean, type PValues, testDifferences } from '../statistics/inference.ts';

export interface Entrant {
  solver: LabelledSolver;
  /** Per instance, its results with each seed. */
  rows: Row[][];
}

/** The solvers at the longest limit, on the instances on which each had a fair run. */
export interface CommonRuns extends Pick<Comparable, 'instances' | 'rows' | 'isSpoiled' | 'omissions'> {
  limit: number;
  entrants: Entrant[];
  /** No setting was picked on these instances. */
  isHeldOut: boolean;
}

export interface PairwiseComparison<Standing extends Entrant = Entrant> {
  ahead: Standing;
  behind: Standing;
  /** By how much the first is better on each instance. */
  leads: number[];
  wins: number;
  losses: number;
  ties: number;
  margin: Mean;
  /** Corrected for the number of pairs. */
  pValues: PValues;
}

/** Undefined with fewer than two solvers, or no instance in common. */
export function gatherCommonRuns(dataset: Dataset, track: Track): CommonRuns | undefined {
  const limit = lastLimit(dataset);
  const { solvers, instances, rows, isSpoiled, omissions } = keepComparable(
    { ...dataset, limits: [limit], rows: dataset.rows.filter((row) => row.limit === limit) },
    track,
  );
  if (solvers.length < 2 || instances.length === 0) return undefined;
  const rowsOf = indexBy(rows, ({ solver, instance }) => [solver, instance.name]);
  const entrants = solvers.map((solver) => ({ solver, rows: instances.map(({ name }) => rowsOf(solver.name, name)) }));
  return { limit, instances, rows, isSpoiled, omissions, entrants, isHeldOut: dataset.heldOut !== undefined };
}

/** Such as "10 s". */
export function describeLimit({ limit, entrants }: CommonRuns): string {
  return `${formatLimit(limit)}${isOnPaperClock(entrants[0].solver) ? " on the paper's clock" : ''}`;
}

/** Every pair, the two leaders first. `leadsOf` says by how much the first is better on each instance, which is at most `range`. */
export function comparePairs<Standing extends Entrant>(
  { instances }: CommonRuns,
  standings: Standing[],
  range: number,
  leadsOf: (ahead: Standing, behind: Standing) => number[],
): PairwiseComparison<Standing>[] {
  const families = instances.map(familyOf);
  const pairs = standings.flatMap((ahead, rank) =>
    standings.slice(rank + 1).map((behind) => {
      const leads = leadsOf(ahead, behind);
      const [wins, losses, ties] = [1, -1, 0].map((sign) => leads.filter((lead) => Math.sign(lead) === sign).length);
      const pValues = testDifferences(leads.map((value, place) => ({ family: families[place], value })));
      return { ahead, behind, leads, wins, losses, ties, margin: estimateMean(leads, -range, range), pValues };
    }),
  );
  for (const question of ['theseFamilies', 'otherFamilies'] as const) {
    const corrected = correctForMany(pairs.map(({ pValues }) => pValues[question]));
    for (const [place, { pValues }] of pairs.entries()) pValues[question] = corrected[place];
  }
  return pairs;
}
