// Figures of scores, which lie between 0 and 1 whatever the scale of an instance's costs.

import { indexBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Dataset, didRun, solversThatRan } from '../data/dataset.ts';
import { anytimeScore, bestCosts, groupOf } from '../data/measures.ts';
import { formatLimit, printable } from '../formats/text.ts';
import { describeLimit } from '../ranking/duels.ts';
import type { Ranking } from '../ranking/standings.ts';
import { mean, thin } from '../statistics/basics.ts';
import { scoreFamilies } from '../tables/ranking.ts';
import { scoreAxis, wideRange } from './axes.ts';
import { MOST_RIVALS, rivalsView } from './rivals.ts';
import {
  type Figure,
  foldLabel,
  nestedMark,
  PANEL,
  roundScore,
  seriesEncoding,
  seriesOf,
  tooltip,
  translucent,
  WIDE,
  wrapPanels,
} from './style.ts';

/** Each solver's scores in falling order, as the MaxSAT Evaluation draws them. */
export function sortedScoresFigure(ranking: Ranking): Figure | undefined {
  const { instances, standings } = ranking;
  if (instances.length < 2) return undefined;
  const series = seriesOf(standings.map(({ solver }) => solver));
  const points = standings.flatMap(({ scores }, rank) => {
    const curve = scores
      .toSorted((low, high) => high - low)
      .map((score, place) => ({
        solver: series[rank].name,
        series: series[rank].label,
        instances: place + 1,
        score: roundScore(score),
      }));
    return thin(curve, 50);
  });
  const { color, shape } = seriesEncoding(series);
  const x = {
    field: 'instances',
    type: 'quantitative',
    title: 'instances, best first for each solver',
    scale: { domain: [1, instances.length], nice: false },
    axis: { format: 'd', tickMinStep: 1, tickCount: Math.min(instances.length, 10) },
  };
  const view = {
    ...WIDE,
    encoding: { x, y: scoreAxis('score', 'score'), color },
    layer: [
      { mark: { type: 'line', strokeWidth: 1.2 } },
      { mark: nestedMark(series), encoding: { shape, tooltip: tooltip('series', 'instances', 'score') } },
    ],
  };
  const notes = ['Higher and further right is better. The area under a curve is its mean score.'];
  return { id: 'sorted-scores', title: `Scores at ${describeLimit(ranking)}`, notes, points, view };
}

/** The leader's score against each rival's, instance by instance. */
export function headToHeadFigure(ranking: Ranking): Figure | undefined {
  const { limit, instances, standings, duels } = ranking;
  if (instances.length < 2) return undefined;
  const [{ ahead: leader }] = duels;
  const shown = duels.filter(({ ahead }) => ahead === leader).slice(0, MOST_RIVALS);
  const series = seriesOf(shown.map(({ behind }) => behind.solver));
  const points = shown.flatMap(({ behind }, rank) =>
    instances.map((instance, place) => ({
      ...{
        solver: series[rank].name,
        series: series[rank].label,
        group: groupOf(instance),
        instance: instance.name,
        limit,
      },
      ...{ leader: roundScore(leader.scores[place]), rival: roundScore(behind.scores[place]) },
    })),
  );
  const name = printable(leader.solver.label);
  const [x, y] = [scoreAxis('rival', "the rival's score"), scoreAxis('leader', "the leader's score")];
  return {
    id: 'head-to-head',
    title: `${name} against each rival at ${describeLimit(ranking)}`,
    notes: [
      'A point per instance. Above the line, the leader is better.',
      ...(standings.length > MOST_RIVALS + 1 ? [`Only the ${MOST_RIVALS} nearest rivals are drawn.`] : []),
    ],
    points,
    ...rivalsView(series, { x, y, tooltip: tooltip('instance', 'leader', 'rival') }, [0, 1]),
  };
}

export function familyHeatMap(ranking: Ranking): Figure | undefined {
  const families = scoreFamilies(ranking);
  if (families.length < 2) return undefined;
  const labels = ranking.standings.map(({ solver }) => printable(solver.label));
  const points = families.flatMap(({ group, size, scores }) =>
    scores.map((score, rank) => ({
      ...{
        group,
        family: `${printable(group)} (${size})`,
        solver: ranking.standings[rank].solver.name,
        series: labels[rank],
      },
      ...{ score: roundScore(score), isBest: score > 0 && score === Math.max(...scores) },
    })),
  );
  const text = {
    text: { field: 'score', format: '.3f' },
    color: { condition: { test: 'datum.score > 0.6', value: 'white' }, value: 'black' },
  };
  const numbers = (fontWeight: string, filter: string): object => ({
    transform: [{ filter }],
    mark: { type: 'text', fontWeight },
    encoding: text,
  });
  const labelExpr = foldLabel('labelLength');
  const view = {
    width: { step: 64 },
    height: { step: 16 },
    encoding: {
      x: {
        field: 'series',
        type: 'nominal',
        title: null,
        sort: labels,
        axis: { orient: 'top', labelAngle: -30, labelAlign: 'left', labelExpr },
      },
      y: { field: 'family', type: 'nominal', title: null, sort: null },
    },
    layer: [
      {
        mark: { type: 'rect', stroke: 'white' },
        encoding: {
          color: { field: 'score', type: 'quantitative', scale: { domain: [0, 1], scheme: 'blues' }, legend: null },
          tooltip: tooltip('family', 'series', 'score'),
        },
      },
      numbers('bold', 'datum.isBest'),
      numbers('normal', '!datum.isBest'),
    ],
  };
  const notes = ['The best score of each family is bold. Its number of instances is in brackets.'];
  return { id: 'family-scores', title: `Score by family at ${describeLimit(ranking)}`, notes, points, view };
}

/** In place of cost against size, for instances whose costs have no common scale. */
export function scoreAgainstSizeFigure(dataset: Dataset): Figure | undefined {
  const { instances } = dataset;
  const limit = lastLimit(dataset);
  const best = bestCosts(dataset);
  const series = seriesOf(solversThatRan(dataset));
  const rowsOf = indexBy(
    dataset.rows.filter((row) => didRun(row) && row.limit === limit),
    (row) => [row.solver, row.instance.name],
  );
  const points = series.flatMap(({ name: solver, label }) =>
    instances.flatMap((instance) => {
      const scores = rowsOf(solver, instance.name).map(({ cost }) => anytimeScore(cost, best.get(instance)));
      const facets = { solver, series: label, group: groupOf(instance), instance: instance.name };
      return scores.length > 0 ? { ...facets, clauses: instance.clauses, score: roundScore(mean(scores)) } : [];
    }),
  );
  if (points.length === 0) return undefined;
  const panel = {
    ...PANEL,
    mark: { type: 'point', filled: true, size: 26, ...translucent(0.6) },
    encoding: {
      x: wideRange(
        'clauses',
        'clauses',
        instances.map(({ clauses }) => clauses),
        { isBrief: true },
      ),
      y: scoreAxis('score', 'score'),
      color: { ...seriesEncoding(series).color, legend: null },
      tooltip: tooltip('instance', 'clauses', 'score'),
    },
  };
  return {
    id: 'comparison',
    title: `Score against size at ${formatLimit(limit)}`,
    notes: ['A point per instance. A run with no answer scores 0.'],
    points,
    ...wrapPanels(
      'series',
      series.map(({ label }) => label),
      3,
      panel,
    ),
  };
}
