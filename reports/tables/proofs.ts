import { type Cell, numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { count, formatSeconds, joinSentences } from '../formats/text.ts';
import { describeLimit } from '../ranking/duels.ts';
import { hasCutShort, type ProofRanking, type ProofTimes } from '../ranking/proofs.ts';
import { mean, sum } from '../statistics/basics.ts';
import { linkToRuns } from './cells.ts';

export function proofTable(ranking: ProofRanking): Table {
  const { limit, leftOut, standings, virtualBest } = ranking;
  const isCut = hasCutShort(...standings);
  const lines = [
    ...standings.map(({ solver, ...standing }) => ({ ...standing, name: solver.name, label: solver.label })),
    {
      ...virtualBest,
      rank: undefined,
      worstRank: undefined,
      solvedAlone: undefined,
      name: undefined,
      label: 'virtual best',
    },
  ];
  const countCell = (shares: number[]): Cell => numberCell(Number(sum(shares).toFixed(1)));
  return {
    id: 'proofs',
    title: `Exact ranking, by proofs within ${describeLimit(ranking)}${ranking.isHeldOut ? ', on the held-out families' : ''}`,
    note: joinSentences(
      'Solved: the solver claims the optimum or unsatisfiability, and no model refutes that. The harness checks no proof.',
      'PAR-2 decides the rank: the mean seconds to a proof, with twice the limit for none.',
      'The virtual best takes the fastest solver on each instance.',
      standings.some(({ rows }) => rows[0].length > 1) && 'Counts are means over the seeds.',
      isCut &&
        'Cut short: ended at a known optimum before a proof, which counts neither way. So PAR-2 is a range, and so is a rank that those runs leave open.',
      leftOut > 0 && `Left out, as some solver has no result there: ${count(leftOut, 'instance')}.`,
    ),
    columns: [
      ...numberColumns('Rank'),
      ...textColumns('Solver'),
      ...numberColumns('Solved', ...(isCut ? ['Cut short'] : []), 'PAR-2', 'Solved by it alone'),
    ],
    keyColumns: 2,
    rows: lines.map((line) => [
      rankCell(line),
      line.label,
      line.name ? linkToRuns(countCell(line.solved), { solver: line.name, limit }) : countCell(line.solved),
      ...(isCut ? [countCell(line.cutShort)] : []),
      ...[penaltyCell(line), numberCell(line.solvedAlone)],
    ]),
    plain: {
      columns: ['rank', 'solver', 'limit_s', 'solved', 'cut_short', 'par2_s', 'par2_at_worst_s', 'solved_alone'],
      rows: lines.map(({ rank, worstRank, name, label, solved, cutShort, atBest, atWorst, solvedAlone }) => [
        ...[numberCell(rank === worstRank ? rank : undefined), name ?? label],
        ...[limit, sum(solved), sum(cutShort), mean(atBest), mean(atWorst), solvedAlone].map(numberCell),
      ]),
    },
  };
}

function rankCell({ rank, worstRank }: { rank?: number; worstRank?: number }): Cell {
  return rank === worstRank ? numberCell(rank) : { text: `${rank} to ${worstRank}`, value: worstRank };
}

function penaltyCell({ atBest, atWorst }: ProofTimes): Cell {
  return { text: [...new Set([atBest, atWorst].map(mean).map(formatSeconds))].join(' to '), value: mean(atBest) };
}
