// Figures of the time to a proof.

import { groupOf, proofSeconds } from '../data/measures.ts';
import { formatLimit, printable } from '../formats/text.ts';
import { hasCutShort, isByCertificates, PENALTY, type ProofRanking } from '../ranking/proofs.ts';
import { thin } from '../statistics/basics.ts';
import { timeAxis } from './axes.ts';
import { drawCactus } from './cactus.ts';
import { MOST_POINTS } from './curves.ts';
import { MOST_RIVALS, rivalsView } from './rivals.ts';
import { type Figure, seriesOf, tooltip } from './style.ts';

const CUT_NOTE = 'Runs that were ended at a known optimum before their proof are not drawn.';

export function proofCactusFigure(ranking: ProofRanking): Figure | undefined {
  const { limit, standings } = ranking;
  const series = seriesOf(standings.map(({ solver }) => solver));
  const points = standings.flatMap(({ rows }, rank) => {
    const times = rows.flat().flatMap((row) => proofSeconds(row) ?? []);
    const curve = times
      .sort((early, late) => early - late)
      .map((seconds, place) => ({
        solver: series[rank].name,
        series: series[rank].label,
        seconds: Math.max(seconds, 0.001),
        runs: place + 1,
      }));
    return thin(curve, MOST_POINTS);
  });
  if (points.length < 2) return undefined;
  const time = timeAxis('seconds', Math.min(...points.map(({ seconds }) => seconds)), limit);
  const total = Math.max(...standings.map(({ rows }) => rows.flat().length));
  const notes = [
    'Further right and lower is better.',
    describeProofs(ranking),
    ...(hasCutShort(...standings) ? [CUT_NOTE] : []),
  ];
  return drawCactus({ id: 'time-to-proof', notes, points }, 'a proof', series, time, total);
}

/** The leader's time to a proof against each rival's, instance by instance. */
export function timeAgainstTimeFigure(ranking: ProofRanking): Figure | undefined {
  const { limit, instances, standings } = ranking;
  const [leader, ...others] = standings;
  const rivals = others.filter(({ solved }) => solved.some((share) => share > 0)).slice(0, MOST_RIVALS);
  const series = seriesOf(rivals.map(({ solver }) => solver));
  const shown = (seconds: number): number => Math.max(Number(seconds.toPrecision(4)), 0.001);
  const points = rivals.flatMap((rival, rank) =>
    instances.flatMap((instance, place) => {
      if (leader.cutShort[place] + rival.cutShort[place] > 0) return [];
      const facets = { solver: series[rank].name, series: series[rank].label, group: groupOf(instance), limit };
      return {
        ...facets,
        instance: instance.name,
        leader: shown(leader.atWorst[place]),
        rival: shown(rival.atWorst[place]),
      };
    }),
  );
  if (points.length < 2) return undefined;
  const name = printable(leader.solver.label);
  const ends = [points.reduce((least, point) => Math.min(least, point.leader, point.rival), limit), PENALTY * limit];
  const axis = (field: string, title: string): object => ({ ...timeAxis(title, ends[0], ends[1]), field });
  const notes = [
    'A point per instance. Below the line, the leader is faster.',
    `With no proof within ${formatLimit(limit)}, a run is drawn at twice that, on the edge.`,
    describeProofs(ranking),
    ...(hasCutShort(leader, ...rivals) ? [CUT_NOTE] : []),
  ];
  const encoding = {
    x: axis('rival', "the rival's seconds"),
    y: axis('leader', "the leader's seconds"),
    tooltip: tooltip('instance', 'leader', 'rival'),
  };
  const title = `Time to a proof: ${name} against each rival`;
  return { id: 'time-against-time', title, notes, points, ...rivalsView(series, encoding, ends) };
}

function describeProofs(ranking: ProofRanking): string {
  return isByCertificates(ranking)
    ? 'Only certified proofs count.'
    : "A proof is the solver's own claim, which no run refutes.";
}
