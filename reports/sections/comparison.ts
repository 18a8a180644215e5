// The sections of an experiment that compares solvers.
import type { Track } from '../../harness/experiment/experiment.ts';
import { countChances, stateAnswer, stateProofAnswer } from '../ranking/answer.ts';
import type { Exhibits } from './exhibits.ts';
import { type Block, type Section, showFigures, showTables } from './section.ts';

const TRACKS = {
  anytime: { ranking: 'ranking', curves: 'sorted-scores', pairs: 'pairs', scatter: 'head-to-head' },
  exact: { ranking: 'proofs', curves: 'time-to-proof', pairs: 'proof-pairs', scatter: 'time-against-time' },
} as const;

export function listComparisonSections(exhibits: Exhibits): Section[] {
  const showTrack = (track: Track): Block[] => {
    const { ranking, curves, pairs, scatter } = TRACKS[track];
    return [
      ...[...showTables(exhibits, ranking), ...showFigures(exhibits, curves)],
      ...[...showTables(exhibits, pairs), ...showFigures(exhibits, scatter)],
    ];
  };
  return [
    { id: 'answer', title: 'Result', blocks: () => showResult(exhibits) },
    { id: 'anytime', title: 'Ranking by cost', blocks: () => showTrack('anytime') },
    { id: 'exact', title: 'Ranking by proofs', blocks: () => showTrack('exact') },
    { id: 'families', title: 'By family', blocks: () => showTables(exhibits, 'families', 'mean-cost') },
    {
      id: 'time',
      title: 'Over time',
      blocks: () => [
        ...showFigures(exhibits, 'score-over-time', 'cactus', 'cost-over-time'),
        ...(exhibits.common().limits.length > 1 ? showTables(exhibits, 'score') : []),
      ],
    },
  ];
}

/** Undefined with nobody to rank. */
export function findAnswer({ dataset, anytime, exact, track }: Exhibits): string | undefined {
  const [byScore, byProofs] = [anytime(), track() === 'exact' && exact()];
  if (!byScore) return undefined;
  const chanceCount = dataset.ranking ? 1 : countChances(byScore, exact());
  return byProofs ? stateProofAnswer(byProofs, chanceCount) : stateAnswer(byScore, chanceCount);
}

/** That of the headline first. */
export function showRankings(exhibits: Exhibits, kind: 'ranking' | 'pairs'): Block[] {
  const tracks = [TRACKS.anytime[kind], TRACKS.exact[kind]];
  return showTables(exhibits, ...(exhibits.track() === 'exact' ? tracks.toReversed() : tracks));
}

/** Solvers on the paper's clock are not ranked against those on the wall clock, but their costs are shown. */
export function showUnranked(exhibits: Exhibits): Block[] {
  const { dataset, timed } = exhibits;
  if (timed().solvers.length === dataset.solvers.length) return [];
  return showTables(exhibits, dataset.paperClockLimits ? 'replay' : 'mean-cost');
}

function showResult(exhibits: Exhibits): Block[] {
  const answer = findAnswer(exhibits);
  const { ranking, curves } = TRACKS[exhibits.track()];
  const main = answer
    ? [{ answer }, ...showTables(exhibits, ranking), ...showFigures(exhibits, curves)]
    : [...showTables(exhibits, 'score'), ...showFigures(exhibits, 'score-over-time')];
  const text = 'There is no ranking, which takes two solvers on one clock with results on the same instance.';
  return [
    ...(answer || main.length === 0 ? [] : [{ text }]),
    ...main,
    ...showUnranked(exhibits),
    ...showTables(exhibits, 'new-best', 'problems'),
  ];
}
