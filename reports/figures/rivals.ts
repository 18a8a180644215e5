import { type Figure, type Series, seriesEncoding, translucent, wrapPanels } from './style.ts';

export const MOST_RIVALS = 6;
const SIDE = 240;

/** A scatter plot of the leader against each rival, with the line of equality between two values. */
export function rivalsView(
  rivals: Series[],
  encoding: object,
  [low, high]: number[],
): Pick<Figure, 'view' | 'columns'> {
  const color = { ...seriesEncoding(rivals).color, legend: null };
  const start = { datum: low, type: 'quantitative' };
  const diagonal = {
    transform: [{ aggregate: [{ op: 'count', as: 'count' }] }],
    mark: { type: 'rule', color: '#999' },
    encoding: { x: start, y: start, x2: { datum: high }, y2: { datum: high } },
  };
  const points = {
    mark: { type: 'point', filled: true, size: 36, ...translucent(0.55) },
    encoding: { ...encoding, color },
  };
  return wrapPanels(
    'series',
    rivals.map(({ label }) => label),
    3,
    { width: SIDE, height: SIDE, layer: [points, diagonal] },
  );
}
