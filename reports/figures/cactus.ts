import { lastLimit } from '../../harness/experiment/runs.ts';
import type { Dataset } from '../data/dataset.ts';
import { bestCosts } from '../data/measures.ts';
import { listInWords } from '../formats/text.ts';
import { thin } from '../statistics/basics.ts';
import { DASHED_IF_CLAIMED, listBundles, MOST_POINTS, noteClaims, noteUnequal, secondsAxis } from './curves.ts';
import { type Figure, nestedMark, type Series, seriesEncoding, tooltip, WIDE } from './style.ts';

const MOST_NAMED = 3;

/** How many runs had reached the best cost by each time. */
export function cactusFigure(dataset: Dataset): Figure | undefined {
  const best = bestCosts(dataset);
  const bundles = listBundles(dataset);
  const points = bundles.flatMap(({ facets, curves }) => {
    const solved = curves.filter(({ cost, instance }) => cost !== undefined && cost === best.get(instance));
    const times = solved.map(({ trace }) => trace[trace.length - 1][0]).sort((early, late) => early - late);
    return thin(
      times.map((seconds, place) => ({ ...facets, seconds, runs: place + 1 })),
      MOST_POINTS,
    );
  });
  const limit = lastLimit(dataset);
  if (!points.some(({ seconds }) => seconds < limit)) return undefined;
  const goal = dataset.instances.every(({ isProven }) => isProven) ? 'optimum' : 'best known cost';
  const notes = [
    'From the start of the run. Further right and lower is better.',
    ...noteUnequal(bundles),
    ...noteClaims(bundles),
  ];
  const time = secondsAxis(dataset, [...points, { seconds: limit }]);
  const series = bundles.map((bundle) => bundle.series);
  const total = dataset.instances.length * dataset.seeds.length;
  return drawCactus({ id: 'cactus', notes, points }, `the ${goal}`, series, time, total);
}

/** For points with `runs`, a count out of `total`, and the `seconds` by which so many had reached the `goal`. */
export function drawCactus(
  { id, notes, points }: Pick<Figure, 'id' | 'notes' | 'points'>,
  goal: string,
  all: Series[],
  time: object,
  total: number,
): Figure {
  const drawn = new Set(points.map(({ solver }) => solver));
  const series = all.filter(({ name }) => drawn.has(name));
  const absent = all.flatMap(({ name, label }) => (drawn.has(name) ? [] : label));
  const { color, shape } = seriesEncoding(series);
  const x = {
    field: 'runs',
    type: 'quantitative',
    title: `runs that reached ${goal}, of ${total}`,
    scale: { domain: [0, total], nice: false },
    axis: { format: 'd', tickMinStep: 1, tickCount: Math.min(total, 10) },
  };
  const view = {
    ...WIDE,
    encoding: { x, y: time, color },
    layer: [
      { mark: { type: 'line', strokeWidth: 1.2 }, encoding: { strokeDash: DASHED_IF_CLAIMED } },
      {
        mark: nestedMark(series),
        encoding: { shape, tooltip: tooltip('series', 'runs', 'seconds') },
      },
    ],
  };
  const names = absent.length > MOST_NAMED ? `the other ${absent.length} solvers` : listInWords(absent);
  const absence = absent.length > 0 ? [`No run of ${names} reached ${goal}.`] : [];
  return { id, title: `Time to ${goal}`, notes: [...notes, ...absence], points, view };
}
