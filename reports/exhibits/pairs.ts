// Solvers two at a time: every pair's test, the instances behind it, and the leader against each rival.

import { sort } from 'd3-array';
import type { Track } from '../../harness/experiment/experiment.ts';
import { isCutShort } from '../data/measures.ts';
import {
  type Axis,
  COUNT,
  declare,
  type Exhibit,
  type Field,
  type Measure,
  P_VALUE,
  SCORE,
  SECONDS,
} from '../formats/exhibit.ts';
import type { RunFilter } from '../formats/table.ts';
import { count } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { type CommonRuns, describeLimit, type Entrant, type PairwiseComparison } from '../ranking/pairs.ts';
import type { ProofStanding } from '../ranking/proofs.ts';
import { sum } from '../statistics/basics.ts';
import { fewestUnits } from '../statistics/inference.ts';
import { costCell, entrantCell, intervalFields, noteOn, seedsOf } from './columns.ts';

const MOST_RIVALS = 6;
const BY_TRACK = {
  anytime: { id: 'pairs', name: 'anytime score', measure: SCORE },
  exact: { id: 'proof-pairs', name: 'PAR-2', measure: SECONDS },
};

export function pairTable(findings: Findings, track: Track): Exhibit | undefined {
  const ranking = findings[track]();
  if (!ranking || (track === 'exact' && ranking.rows.some(isCutShort))) return undefined;
  const { id, name, measure } = BY_TRACK[track];
  const cells = new Map(ranking.entrants.map((entrant) => [entrant.solver, entrantCell(entrant)]));
  const outcomeField = (outcome: 'wins' | 'losses' | 'ties', label: string): Field<PairwiseComparison> => ({
    name: outcome,
    label,
    measure: COUNT,
    of: (pair) => pair[outcome],
    runs: (pair) =>
      pair[outcome] > 0 && { solver: pair.ahead.solver.name, against: pair.behind.solver.name, outcome, track },
  });
  return declare<PairwiseComparison>({
    id,
    title: `Each pair by ${name} at ${describeLimit(ranking)}`,
    caption: `Wins, losses and ties count instances, and each p is corrected for ${count(ranking.pairs.length, 'pair')}.`,
    note: noteOn(ranking),
    hint: `A lead on other families takes at least ${fewestUnits(ranking.pairs.length)} families to show.`,
    keyColumns: 2,
    items: ranking.pairs,
    columns: [
      { name: 'solver', label: 'Solver', of: ({ ahead }) => cells.get(ahead.solver) },
      { name: 'against', label: 'Against', of: ({ behind }) => cells.get(behind.solver) },
      outcomeField('wins', 'Wins'),
      outcomeField('losses', 'Losses'),
      outcomeField('ties', 'Ties'),
      { name: 'margin', label: 'Margin', measure, of: ({ margin }) => margin.mean },
      ...intervalFields(measure, ({ margin }: PairwiseComparison) => margin),
      {
        name: 'p_these_families',
        label: 'p (these families)',
        measure: P_VALUE,
        of: ({ pValues }) => pValues.theseFamilies,
      },
      {
        name: 'p_other_families',
        label: 'p (other families)',
        measure: P_VALUE,
        of: ({ pValues }) => pValues.otherFamilies,
      },
    ],
  });
}

/** The instances on which one solver of a pair wins, loses or ties, the largest margin first. */
export function outcomeTable(findings: Findings, filter: RunFilter): Exhibit | undefined {
  const { solver, against, outcome = 'wins' } = filter;
  const track = filter.track === 'exact' ? 'exact' : 'anytime';
  const ranking = findings[track]();
  const pairs: PairwiseComparison[] = ranking?.pairs ?? [];
  const pair = pairs.find(({ ahead, behind }) =>
    [ahead, behind].every((one) => [solver, against].includes(one.solver.name)),
  );
  if (!ranking || !pair) return undefined;
  const isAhead = pair.ahead.solver.name === solver;
  const sides = isAhead ? [pair.ahead, pair.behind] : [pair.behind, pair.ahead];
  const leadOn = (place: number): number => (isAhead ? 1 : -1) * pair.leads[place];
  const { name, measure } = BY_TRACK[track];
  return declare({
    id: outcome,
    title: `The ${outcome} of ${sides[0].solver.label} against ${sides[1].solver.label} at ${describeLimit(ranking)}`,
    caption: `Each solver has its cost for each seed, and the margin is the first one's lead in ${name}.`,
    items: sort(ranking.instances.keys(), (place) => -Math.abs(leadOn(place))).filter(
      (place) => Math.sign(leadOn(place)) === { wins: 1, losses: -1, ties: 0 }[outcome],
    ),
    columns: [
      { name: 'instance', label: 'Instance', of: (place) => ranking.instances[place].name },
      ...sides.map(
        ({ solver, rows }): Field<number> => ({
          name: solver.name,
          label: solver.label,
          of: (place) => rows[place].map((row) => costCell(row).text).join(', '),
          runs: (place) => seedsOf(rows[place][0]),
        }),
      ),
      { name: 'margin', label: 'Margin', measure, of: leadOn },
    ],
  });
}

export function headToHead({ anytime }: Findings): Exhibit | undefined {
  const ranking = anytime();
  if (!ranking) return undefined;
  return drawRivals(ranking, ranking.standings, ({ scores }, place) => scores[place], {
    id: 'head-to-head',
    name: 'score',
    measure: SCORE,
    caption: 'A point is an instance, and above the line the leader is better.',
  });
}

export function timeAgainstTime({ exact }: Findings): Exhibit | undefined {
  const ranking = exact();
  if (!ranking) return undefined;
  const provers = ranking.standings.filter(({ solved }) => sum(solved) > 0);
  const secondsOf = ({ atWorst, cutShort }: ProofStanding, place: number): number | undefined =>
    cutShort[place] > 0 ? undefined : Math.max(atWorst[place], 0.001);
  return drawRivals(ranking, provers, secondsOf, {
    id: 'time-against-time',
    name: 'time to a proof',
    measure: SECONDS,
    caption: 'A point is an instance, and below the line the leader is faster; no proof counts as twice the limit.',
  });
}

function drawRivals<One extends Entrant>(
  ranking: CommonRuns,
  [leader, ...rivals]: One[],
  read: (standing: One, place: number) => number | undefined,
  { id, name, measure, caption }: { id: string; name: string; measure: Measure; caption: string },
): Exhibit | undefined {
  const items = rivals.slice(0, MOST_RIVALS).flatMap((rival) => {
    const cell = entrantCell(rival);
    return ranking.instances.flatMap((instance, place) => {
      const values = [leader, rival].map((standing) => read(standing, place));
      return values.includes(undefined) ? [] : { cell, instance, values };
    });
  });
  if (items.length < 2 || ranking.instances.length < 2) return undefined;
  const toAxis = (column: string): Axis => ({
    column,
    title: `the ${column}'s ${measure.unit ? 'seconds' : name}`,
    scale: measure.unit ? 'log' : 'score',
  });
  return declare({
    id,
    title: `The ${name} of ${leader.solver.label} against ${rivals.length > MOST_RIVALS ? `the ${MOST_RIVALS} nearest rivals` : 'each rival'} at ${describeLimit(ranking)}`,
    caption,
    note: noteOn(ranking),
    items,
    columns: [
      { name: 'against', label: 'Against', of: ({ cell }) => cell },
      {
        name: 'instance',
        label: 'Instance',
        of: ({ instance }) => instance.name,
        runs: ({ instance }) => ({ instance: instance.name, limit: ranking.limit }),
      },
      { name: 'leader', label: 'Leader', measure, of: ({ values }) => values[0] },
      { name: 'rival', label: 'Rival', measure, of: ({ values }) => values[1] },
    ],
    chart: {
      kind: 'points',
      x: toAxis('rival'),
      y: toAxis('leader'),
      colour: 'against',
      panels: ['against'],
      hasDiagonal: true,
    },
  });
}
