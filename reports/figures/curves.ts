// Each run's best cost over time, as the figures draw it.

import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { TracePoint } from '../../harness/experiment/record.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Dataset, didRun, type Row, solversThatRan } from '../data/dataset.ts';
import { timeAxis } from './axes.ts';
import { type Series, seriesOf } from './style.ts';

export const MOST_POINTS = 300;
export const DASHED_IF_CLAIMED = { condition: { test: 'datum.isClaimed', value: [5, 3] }, value: [] };
const CLAIM_NOTE = [
  'Dashed curves follow the "o" lines of a solver that prints its model at the end.',
  'They are claims, and no table rests on them.',
];

/** A run's best cost so far. */
export interface Curve extends Pick<Row, 'instance' | 'seed' | 'limit' | 'cost'> {
  trace: TracePoint[];
}

/** A solver's runs to the longest limit. */
interface Bundle {
  series: Series;
  facets: { solver: string; series: string; isClaimed: boolean };
  curves: Curve[];
}

export function listBundles(dataset: Dataset): Bundle[] {
  const limit = lastLimit(dataset);
  const longest = groupBy(
    dataset.rows.filter((row) => row.limit === limit && row.record && didRun(row)),
    ({ solver }) => solver,
  );
  return seriesOf(solversThatRan(dataset)).flatMap((series) => {
    const rows = longest.get(series.name) ?? [];
    const curves = rows.map(toCurve);
    const isClaimed = rows.some(({ cost, record }) => cost !== undefined && record?.claimedTrace);
    const label = isClaimed ? `${series.label} (claimed)` : series.label;
    return curves.length > 0
      ? { series: { ...series, label }, facets: { solver: series.name, series: label, isClaimed }, curves }
      : [];
  });
}

function toCurve(row: Row): Curve {
  const { instance, seed, limit, cost } = row;
  return { instance, seed, limit, cost, trace: withClaims(row) };
}

export function noteUnequal(bundles: Bundle[]): string[] {
  const runCounts = bundles.map(({ curves }) => curves.length);
  const [fewest, most] = [Math.min(...runCounts), Math.max(...runCounts)];
  return fewest < most
    ? [`The solvers have done from ${fewest} to ${most} runs, so their counts cannot be compared.`]
    : [];
}

export function noteClaims(bundles: Bundle[]): string[] {
  return bundles.some(({ facets }) => facets.isClaimed) ? CLAIM_NOTE : [];
}

/** The verified trace up to the row's limit, with the claims that led up to it. A claim below the verified cost is not drawn. */
export function withClaims({ record, cost }: Row): TracePoint[] {
  if (!record || cost === undefined) return [];
  const { trace, claimedTrace } = record;
  const digits = String(cost);
  if (!claimedTrace) return trace.slice(0, trace.findLastIndex((point) => point[1] === digits) + 1);
  const falling: TracePoint[] = [];
  for (const point of [...claimedTrace, ...trace].sort(([early], [late]) => early - late)) {
    const previous = falling.at(-1);
    if (BigInt(point[1]) >= cost && (!previous || BigInt(point[1]) < BigInt(previous[1]))) falling.push(point);
  }
  return falling;
}

export function secondsAxis({ solvers }: Dataset, points: { seconds: number }[]): object {
  const times = points.map(({ seconds }) => seconds);
  return timeAxis(
    solvers.every(isOnPaperClock) ? "seconds on the paper's clock" : 'seconds',
    Math.min(...times),
    Math.max(...times),
  );
}
