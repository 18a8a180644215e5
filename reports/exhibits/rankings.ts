// The two rankings, each with the virtual best in its last row.

import { asksForProofs, isCertified } from '../data/certificates.ts';
import type { Row } from '../data/dataset.ts';
import { claimSeconds, isCutShort } from '../data/measures.ts';
import { COUNT, declare, type Exhibit, type Field, SCORE, SECONDS } from '../formats/exhibit.ts';
import type { Value } from '../formats/table.ts';
import { formatSeconds, joinSentences } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { type CommonRuns, describeLimit, type Entrant } from '../ranking/pairs.ts';
import { hasCutShort, isByCertificates, type ProofStanding, type ProofTimes } from '../ranking/proofs.ts';
import type { Standing } from '../ranking/standings.ts';
import { mean, sum } from '../statistics/basics.ts';
import type { Mean } from '../statistics/inference.ts';
import { entrantCell, intervalFields, noteOn, openCountCell, SCORE_IS } from './columns.ts';

const ENTRANT: Field<{ standing?: Entrant }> = {
  name: 'solver',
  label: 'Solver',
  of: ({ standing }) => (standing ? entrantCell(standing) : 'virtual best'),
};
const CUT_NOTE = 'A range stands for runs that were ended at a known optimum before their proof.';
const CUT_HINT = '"stopAtOptimum": false lets them go on.';

export function anytimeRanking({ anytime }: Findings): Exhibit | undefined {
  const ranking = anytime();
  if (!ranking) return undefined;
  const { limit, instances, standings, rows: all } = ranking;

  const isProved = (row: Row): boolean => claimSeconds(row) !== undefined;
  const toLine = (group: Standing[], score: Mean, standing?: Standing) => {
    const countOf = (holds: (row: Row) => boolean): number =>
      instances.filter((_, place) => group.some(({ rows }) => rows[place].some(holds))).length;
    return { standing, score, countOf, proved: countOf(isProved) };
  };
  return declare({
    id: 'ranking',
    title: `Ranking by anytime score at ${describeScope(ranking)}`,
    caption: SCORE_IS,
    note: joinSentences(noteOn(ranking), all.some(isCutShort) && CUT_NOTE),
    hint: all.some(isCutShort) ? CUT_HINT : undefined,
    keyColumns: 2,
    items: [...standings.map((one) => toLine([one], one.score, one)), toLine(standings, ranking.virtualBest)],
    columns: [
      { name: 'rank', label: 'Rank', measure: COUNT, of: ({ standing }) => standing?.rank },
      ENTRANT,
      { name: 'limit_s', of: () => limit },
      {
        name: 'score',
        label: 'Score',
        measure: SCORE,
        of: ({ score }) => score.mean,
        runs: ({ standing }) => standing && { solver: standing.solver.name, limit },
      },
      ...intervalFields(SCORE, ({ score }: { score: Mean }) => score),
      {
        name: 'answered',
        label: 'Answered',
        measure: COUNT,
        of: ({ countOf }) => countOf(({ cost }) => cost !== undefined),
      },
      {
        name: 'proved',
        label: 'Proved',
        measure: COUNT,
        of: ({ countOf, proved }) => openCountCell(proved, countOf((row) => isProved(row) || isCutShort(row)) - proved),
      },
      { name: 'proved_at_least', of: ({ proved }) => proved },
      asksForProofs(all) && {
        name: 'certified',
        label: 'Certified',
        measure: COUNT,
        of: ({ countOf }) => countOf((row) => isProved(row) && isCertified(row)),
      },
    ],
  });
}

export function exactRanking({ exact }: Findings): Exhibit | undefined {
  const ranking = exact();
  if (!ranking) return undefined;
  const { limit, standings } = ranking;

  const isCut = hasCutShort(...standings);
  const hasProofs = asksForProofs(ranking.rows);
  const rankCell = ({ rank, worstRank }: ProofStanding): Value => openCountCell(rank, worstRank - rank);
  const penaltyCell = ({ atBest, atWorst }: ProofTimes): Value => ({
    text: [...new Set([atBest, atWorst].map(mean).map(formatSeconds))].join(' to '),
    value: mean(atBest),
  });
  return declare<ProofTimes & { standing?: ProofStanding }>({
    id: 'proofs',
    title: `Exact ranking, by ${isByCertificates(ranking) ? 'certified ' : ''}proofs within ${describeScope(ranking)}`,
    caption: 'PAR-2 is the mean time to a proof, with twice the limit for none.',
    note: joinSentences(noteOn(ranking), isCut && CUT_NOTE),
    hint: isCut ? CUT_HINT : undefined,
    keyColumns: 2,
    items: [...standings.map((standing) => ({ ...standing, standing })), ranking.virtualBest],
    columns: [
      { name: 'rank', label: 'Rank', measure: COUNT, of: ({ standing }) => standing && rankCell(standing) },
      ENTRANT,
      { name: 'limit_s', of: () => limit },
      {
        name: 'solved',
        label: 'Solved',
        measure: COUNT,
        of: ({ solved, cutShort }) => openCountCell(sum(solved), sum(cutShort)),
        runs: ({ standing }) => standing && { solver: standing.solver.name, limit },
      },
      { name: 'solved_at_least', of: ({ solved }) => sum(solved) },
      { name: 'cut_short', of: ({ cutShort }) => sum(cutShort) },
      hasProofs && { name: 'certified', label: 'Certified', measure: COUNT, of: ({ certified }) => sum(certified) },
      hasProofs && {
        name: 'only_claimed',
        label: 'Only claimed',
        measure: COUNT,
        of: ({ claimed, certified }) => sum(claimed) - sum(certified),
      },
      { name: 'par2_s', label: 'PAR-2', measure: SECONDS, of: penaltyCell },
      { name: 'par2_at_worst_s', of: ({ atWorst }) => mean(atWorst) },
      {
        name: 'solved_alone',
        label: isCut ? undefined : 'Solved by it alone',
        measure: COUNT,
        of: ({ standing }) => (isCut ? undefined : standing?.solvedAlone),
      },
    ],
  });
}

function describeScope(ranking: CommonRuns): string {
  return `${describeLimit(ranking)}${ranking.isHeldOut ? ', on the held-out families' : ''}`;
}
