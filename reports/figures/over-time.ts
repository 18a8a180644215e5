import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { TracePoint } from '../../harness/experiment/record.ts';
import type { Dataset } from '../data/dataset.ts';
import { anytimeScore, bestCosts, groupOf } from '../data/measures.ts';
import { printable } from '../formats/text.ts';
import { mean, thin } from '../statistics/basics.ts';
import { scoreAxis, wideRange } from './axes.ts';
import { type Curve, DASHED_IF_CLAIMED, listBundles, MOST_POINTS, noteClaims, secondsAxis } from './curves.ts';
import { createFigure, type Figure, PANEL, roundScore, seriesEncoding, tooltip, WIDE, wrapPanels } from './style.ts';

const FILES_SHOWN = 6;
const TIME_STEPS = 80;

/** The mean score that each solver would have had, had it been stopped at each time. */
export function scoreOverTimeFigure(dataset: Dataset): Figure | undefined {
  const bundles = listBundles(dataset);
  const curves = bundles.flatMap((bundle) => bundle.curves);
  if (!curves.some(({ trace }) => trace.length > 1)) return undefined;
  const best = bestCosts(dataset);
  const last = curves.reduce((latest, { trace, limit }) => Math.max(latest, limit, trace.at(-1)?.[0] ?? 0), 0);
  const first = curves.reduce((earliest, { trace }) => Math.min(earliest, trace[0]?.[0] ?? last), last / 2);
  const times = Array.from({ length: TIME_STEPS + 1 }, (_, step) => last * (first / last) ** (1 - step / TIME_STEPS));
  const scoreAt = ({ trace, instance }: Curve, seconds: number): number => {
    const point = trace.findLast(([time]) => time <= seconds);
    return anytimeScore(point && BigInt(point[1]), best.get(instance));
  };
  const points = bundles.flatMap(({ facets, curves: own }) =>
    times.map((seconds) => ({
      ...facets,
      seconds: Number(seconds.toPrecision(4)),
      score: roundScore(mean(own.map((curve) => scoreAt(curve, seconds)))),
    })),
  );
  const { color, shape } = seriesEncoding(bundles.map(({ series }) => series));
  return createFigure(
    'score-over-time',
    'Score over time',
    ['The mean over all runs, from the start of each.', ...noteClaims(bundles)],
    points,
    {
      ...WIDE,
      encoding: {
        x: secondsAxis(dataset, points),
        y: scoreAxis('score', 'mean score'),
        color,
        tooltip: tooltip('series', 'seconds', 'score'),
      },
      layer: [
        { mark: { type: 'line', strokeWidth: 1.8 }, encoding: { strokeDash: DASHED_IF_CLAIMED } },
        {
          transform: [{ filter: `datum.seconds === ${Number(last.toPrecision(4))}` }],
          mark: { type: 'point', filled: true, size: 50, opacity: 1 },
          encoding: { shape },
        },
      ],
    },
  );
}

/** The first seed's best cost so far, on the largest instance of each generated family and on the largest files. */
export function costOverTimeFigure(dataset: Dataset): Figure | undefined {
  const bundles = listBundles(dataset).map((bundle) => ({
    ...bundle,
    curves: bundle.curves.filter(({ seed, trace }) => seed === dataset.seeds[0] && trace.length > 0),
  }));
  const curves = bundles.flatMap((bundle) => bundle.curves);
  const moving = curves.filter(({ instance, trace }) => trace.length > 1 || isPaperInstance(instance));
  const shown = largestOfEachGroup([...new Set(moving.map(({ instance }) => instance))]);
  const points = bundles.flatMap(({ facets, curves: own }) =>
    own
      .filter(({ instance }) => shown.includes(instance))
      .flatMap(({ instance, limit, trace }) => {
        const last = trace[trace.length - 1];
        const toPoint = (point: TracePoint) => ({
          ...facets,
          group: groupOf(instance),
          instance: printable(instance.name),
          seconds: point[0],
          cost: Number(point[1]),
          isLast: point === last,
        });
        return [...thin(trace, MOST_POINTS), [Math.max(limit, last[0]), last[1]] satisfies TracePoint].map(toPoint);
      }),
  );
  if (points.length === 0) return undefined;
  const drawn = bundles.filter(({ facets }) => points.some(({ solver }) => solver === facets.solver));
  const { color, shape } = seriesEncoding(drawn.map(({ series }) => series));
  const subtitle = [
    `The largest instances, seed ${dataset.seeds[0]}. A mark shows the last improvement.`,
    'A solver with no answer has no line.',
    ...noteClaims(drawn),
  ];
  const hasOneScale = shown.every(isPaperInstance);
  const ownScale = {
    field: 'cost',
    type: 'quantitative',
    scale: { type: points.some(({ cost }) => cost === 0) ? 'symlog' : 'log', nice: false, padding: 8 },
    axis: { format: '~s', tickCount: 4, labelOverlap: true },
  };
  return createFigure('cost-over-time', 'Cost over time', subtitle, points, {
    facet: { field: 'instance', type: 'nominal', title: null, header: { labelLimit: 1.5 * PANEL.width } },
    ...wrapPanels(shown.length, 2, { y: hasOneScale ? 'shared' : 'independent' }),
    spec: {
      width: 1.5 * PANEL.width,
      height: PANEL.height,
      encoding: {
        x: secondsAxis(dataset, points),
        y: hasOneScale
          ? wideRange(
              'cost',
              'cost',
              points.map(({ cost }) => cost),
            )
          : ownScale,
        color,
        tooltip: tooltip('series', 'seconds', 'cost'),
      },
      layer: [
        {
          mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.5 },
          encoding: { strokeDash: DASHED_IF_CLAIMED },
        },
        {
          transform: [{ filter: 'datum.isLast' }],
          mark: { type: 'point', filled: true, size: 50, opacity: 1 },
          encoding: { shape },
        },
      ],
    },
  });
}

function largestOfEachGroup(instances: InstanceInfo[]): InstanceInfo[] {
  const largestFirst = instances.toSorted((one, other) => other.clauses - one.clauses);
  const groups = groupBy(largestFirst, (instance) => isPaperInstance(instance) && instance.family);
  return [...groups].flatMap(([family, group]) => group.slice(0, family ? 1 : FILES_SHOWN));
}
