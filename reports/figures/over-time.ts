import type { InstanceInfo } from '../../harness/instances.ts';
import type { RunRecord } from '../../harness/record.ts';
import { type Dataset, didRun, isOnPaperClock, type Row, solversThatRan } from '../dataset.ts';
import { bestCosts, groupOf } from '../measures.ts';
import { groupBy } from '../statistics.ts';
import { printable } from '../text.ts';
import { createFigure, type Figure, PANEL, seriesEncoding, seriesOf, timeAxis, tooltip, wideRange } from './style.ts';

const FILES_SHOWN = 6;
/** A curve with more points than this is thinned. */
const MOST_POINTS = 300;

/** The first seed's best cost so far, on the largest instance of each family and on the largest files. */
export function costOverTimeFigure(dataset: Dataset): Figure | undefined {
  const series = seriesOf(dataset, solversThatRan(dataset));
  const runs = longestRuns(dataset).filter(({ seed }) => seed === dataset.seeds[0]);
  const shown = largestOfEachGroup([...new Set(runs.map(({ instance }) => instance))]);
  const points = runs.flatMap(({ instance, solver, limit, record: { trace } }) => {
    const last = trace.at(-1);
    if (!last || !shown.includes(instance)) return [];
    const curve = {
      group: groupOf(instance),
      instance: printable(instance.name),
      solver,
      series: series.find(({ name }) => name === solver)?.label,
    };
    const steps = thin(trace).map((point) => ({
      ...curve,
      seconds: point[0],
      cost: Number(point[1]),
      isLast: point === last,
    }));
    return [...steps, { ...curve, seconds: Math.max(limit, last[0]), cost: Number(last[1]), isLast: false }];
  });
  if (points.length === 0) return undefined;
  const { color, shape } = seriesEncoding(series.filter(({ name }) => points.some(({ solver }) => solver === name)));
  const subtitle = [
    `The largest instances, seed ${dataset.seeds[0]}. A mark shows the last improvement.`,
    'A solver with no answer has no line.',
  ];
  return createFigure('cost-over-time', 'Cost over time', subtitle, points, {
    facet: { field: 'instance', type: 'nominal', title: null },
    columns: 2,
    spec: {
      width: 1.5 * PANEL.width,
      height: PANEL.height,
      encoding: {
        x: axisFor(dataset, points),
        y: wideRange(
          'cost',
          'cost',
          points.map(({ cost }) => cost),
        ),
        color,
        tooltip: tooltip('series', 'seconds', 'cost'),
      },
      layer: [
        { mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.5 } },
        {
          transform: [{ filter: 'datum.isLast' }],
          mark: { type: 'point', filled: true, size: 50, opacity: 1 },
          encoding: { shape },
        },
      ],
    },
  });
}

/** How many runs had reached the best cost by each time. */
export function cactusFigure(dataset: Dataset): Figure | undefined {
  const best = bestCosts(dataset);
  const runs = longestRuns(dataset);
  const series = seriesOf(dataset, solversThatRan(dataset));
  const points = series.flatMap(({ name: solver, label }) => {
    const solved = runs.filter(
      (run) => run.solver === solver && run.cost !== undefined && run.cost === best.get(run.instance),
    );
    const times = solved.map(({ record: { trace } }) => trace[trace.length - 1][0]).sort((early, late) => early - late);
    return thin(times.map((seconds, place) => ({ solver, series: label, seconds, runs: place + 1 })));
  });
  if (points.length === 0) return undefined;
  const { color, shape } = seriesEncoding(series);
  const goal = dataset.instances.every(({ isProven }) => isProven) ? 'optimum' : 'best known cost';
  const total = dataset.instances.length * dataset.seeds.length;
  const x = {
    field: 'runs',
    type: 'quantitative',
    title: `runs that reached it, of ${total}`,
    scale: { domain: [0, total], nice: false },
    axis: { format: 'd', tickMinStep: 1, tickCount: Math.min(total, 10) },
  };
  return createFigure(
    'cactus',
    `Time to the ${goal}`,
    ['From the start of the run. Further right and lower is better.'],
    points,
    {
      width: 2.5 * PANEL.width,
      height: 2 * PANEL.height,
      encoding: { x, y: axisFor(dataset, [...points, { seconds: Math.max(...dataset.limits) }]), color },
      layer: [
        { mark: { type: 'line', strokeWidth: 1.2 } },
        {
          mark: { type: 'point', filled: true, size: 26, opacity: 0.85 },
          encoding: { shape, tooltip: tooltip('series', 'runs', 'seconds') },
        },
      ],
    },
  );
}

function longestRuns({ rows, limits }: Dataset): (Row & { record: RunRecord })[] {
  return rows.filter(
    (row): row is Row & { record: RunRecord } => didRun(row) && row.record !== undefined && row.limit === limits.at(-1),
  );
}

function largestOfEachGroup(instances: InstanceInfo[]): InstanceInfo[] {
  const largestFirst = instances.toSorted((one, other) => other.clauses - one.clauses);
  return [...groupBy(largestFirst, groupOf).values()].flatMap((group) =>
    group.slice(0, group[0].index === undefined ? FILES_SHOWN : 1),
  );
}

function thin<Item>(items: Item[]): Item[] {
  const stride = Math.ceil(items.length / MOST_POINTS);
  return items.filter((_, place) => place % stride === 0 || place === items.length - 1);
}

function axisFor({ solvers }: Dataset, points: { seconds: number }[]): object {
  const times = points.map(({ seconds }) => seconds);
  return timeAxis(
    solvers.every(isOnPaperClock) ? "seconds on the paper's clock" : 'seconds',
    Math.min(...times),
    Math.max(...times),
  );
}
