// The anytime ranking: by the score of the verified cost at the limit.
import type { Dataset, Row } from '../data/dataset.ts';
import { anytimeScore, bestCosts } from '../data/measures.ts';
import { mean } from '../statistics/basics.ts';
import { estimateMean, type Mean } from '../statistics/inference.ts';
import { type Duel, type Entrant, type Field, gatherField, holdDuels } from './duels.ts';

export interface Standing extends Entrant {
  rank: number;
  /** Per instance, the mean over the seeds. */
  scores: number[];
  score: Mean;
}

export interface Ranking extends Field {
  /** Best first. */
  standings: Standing[];
  /** Whichever solver is best on each instance. */
  virtualBest: Mean;
  duels: Duel<Standing>[];
}

export function rankSolvers(dataset: Dataset): Ranking | undefined {
  const field = gatherField(dataset);
  if (!field) return undefined;
  const { instances, entrants } = field;
  const best = bestCosts(dataset);
  const bests = instances.map((instance) => best.get(instance) ?? 0n);
  // Each pair is worked out once, for the ranks and for the duels.
  const pairs = entrants.map((one, first) =>
    entrants
      .slice(0, first)
      .map((other) => bests.map((cost, place) => subtractScores(one.rows[place], other.rows[place], cost))),
  );
  const places = new Map(entrants.map(({ solver }, place) => [solver, place]));
  const leadsOf = (one: Entrant, other: Entrant): number[] => {
    const [first = 0, second = 0] = [places.get(one.solver), places.get(other.solver)];
    return first > second ? pairs[first][second] : pairs[second][first].map((lead) => 0 - lead);
  };
  const standings = entrants
    .map((entrant) => {
      const scores = entrant.rows.map((seeds) =>
        mean(seeds.map(({ cost, instance }) => anytimeScore(cost, best.get(instance)))),
      );
      const rank = 1 + entrants.filter((other) => other !== entrant && mean(leadsOf(other, entrant)) > 0).length;
      return { ...entrant, rank, scores, score: estimateMean(scores) };
    })
    .sort((one, other) => one.rank - other.rank);
  const virtualBest = estimateMean(
    instances.map((_, place) => Math.max(...standings.map(({ scores }) => scores[place]))),
  );
  return { ...field, standings, virtualBest, duels: holdDuels(field, standings, leadsOf) };
}

/** Huge costs have scores that round to the same number, so each is taken as its distance from the lower one's. */
function subtractScores(one: Row[], other: Row[], best: bigint): number {
  let lowest: bigint | undefined;
  for (const rows of [one, other])
    for (const { cost } of rows) if (cost !== undefined && cost < (lowest ?? Infinity)) lowest = cost;
  if (lowest === undefined) return 0;
  return anytimeScore(lowest, best) * (meanShortfall(other, lowest) - meanShortfall(one, lowest));
}

function meanShortfall(rows: Row[], lowest: bigint): number {
  const shortfalls = rows.map(({ cost }) => (cost === undefined ? 1 : Number(cost - lowest) / Number(1n + cost)));
  // Sorted, so that the same costs from other seeds add up to the very same number.
  return rows.length === 1 ? shortfalls[0] : mean(shortfalls.sort((low, high) => low - high));
}
