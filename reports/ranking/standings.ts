// The anytime ranking: by the score of the verified cost at the limit.

import type { Dataset, Row } from '../data/dataset.ts';
import { anytimeScore, bestCosts, scorerOf } from '../data/measures.ts';
import { mean } from '../statistics/basics.ts';
import { estimateMean, type Mean } from '../statistics/inference.ts';
import { type CommonRuns, comparePairs, type Entrant, gatherCommonRuns, type PairwiseComparison } from './pairs.ts';

export interface Standing extends Entrant {
  rank: number;
  /** Per instance, the mean over the seeds. */
  scores: number[];
  score: Mean;
}

export interface Ranking extends CommonRuns {
  /** Best first. */
  standings: Standing[];
  /** Whichever solver is best on each instance. */
  virtualBest: Mean;
  pairs: PairwiseComparison<Standing>[];
}

/** A solver's runs on one instance. */
interface Tally {
  /** Of those with an answer. Sorted, so that the same costs from other seeds add up to the very same number. */
  costs: bigint[];
  runCount: number;
  /** The score of the lowest cost. */
  topScore: number;
}

export function rankSolvers(dataset: Dataset): Ranking | undefined {
  const common = gatherCommonRuns(dataset, 'anytime');
  if (!common) return undefined;
  const { instances, entrants } = common;
  const best = bestCosts(dataset);
  const scoreOf = scorerOf(dataset);
  const bests = instances.map((instance) => best.get(instance) ?? 0n);
  const tallies = entrants.map(({ rows }) => rows.map((seeds, place) => tallyCosts(seeds, bests[place])));
  // Each pair is worked out once, for the ranks and for the tests.
  const leads = tallies.map((one, first) =>
    tallies.slice(0, first).map((other) => one.map((own, place) => subtractScores(own, other[place]))),
  );
  const places = new Map(entrants.map(({ solver }, place) => [solver, place]));
  const leadsOf = (one: Entrant, other: Entrant): number[] => {
    const first = places.get(one.solver) ?? 0;
    const second = places.get(other.solver) ?? 0;
    return first > second ? leads[first][second] : leads[second][first].map((lead) => 0 - lead);
  };
  const standings = entrants
    .map((entrant) => {
      const scores = entrant.rows.map((seeds) => mean(seeds.map(scoreOf)));
      const rank = 1 + entrants.filter((other) => other !== entrant && mean(leadsOf(other, entrant)) > 0).length;
      return { ...entrant, rank, scores, score: estimateMean(scores, 0, 1) };
    })
    .sort((one, other) => one.rank - other.rank);
  const virtualBest = estimateMean(
    instances.map((_, place) => Math.max(...standings.map(({ scores }) => scores[place]))),
    0,
    1,
  );
  return { ...common, standings, virtualBest, pairs: comparePairs(common, standings, 1, leadsOf) };
}

function tallyCosts(rows: Row[], best: bigint): Tally {
  const costs = rows.map(({ cost }) => cost).filter((cost) => cost !== undefined);
  costs.sort((one, other) => Number(one - other));
  return { costs, runCount: rows.length, topScore: anytimeScore(costs[0], best) };
}

/** Huge costs have scores that round to the same number, so each is taken as its distance from the lower one's. */
function subtractScores(one: Tally, other: Tally): number {
  const isOtherLower = one.costs.length === 0 || (other.costs.length > 0 && other.costs[0] < one.costs[0]);
  const { costs, topScore } = isOtherLower ? other : one;
  return costs.length === 0 ? 0 : topScore * (meanShortfall(other, costs[0]) - meanShortfall(one, costs[0]));
}

/** The share of the score of `lowest` that the runs lack. One with no answer lacks all of it. */
function meanShortfall({ costs, runCount }: Tally, lowest: bigint): number {
  let total = 0;
  for (const cost of costs) if (cost > lowest) total += Number(cost - lowest) / Number(1n + cost);
  return (total + (runCount - costs.length)) / runCount;
}
