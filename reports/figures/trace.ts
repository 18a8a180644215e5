import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import type { LabelledSolver, Row } from '../data/dataset.ts';
import { thin } from '../statistics/basics.ts';
import { timeAxis, wideRange } from './axes.ts';
import { MOST_POINTS, withClaims } from './curves.ts';
import { type Figure, seriesOf, tooltip } from './style.ts';

/** A cost that falls by more than this factor would flatten its last improvements on a linear axis. */
const STEEP_FALL = 20;
const LINEAR_COST = {
  field: 'cost',
  type: 'quantitative',
  scale: { zero: false, padding: 8 },
  axis: { format: ',d', tickMinStep: 1, tickCount: 4 },
};

/** One run's best cost over time. `rows` are its results at each limit. */
export function traceFigure(solver: LabelledSolver, rows: Row[]): Figure | undefined {
  const last = rows[rows.length - 1];
  const trace = thin(withClaims(last), MOST_POINTS);
  if (trace.length === 0) return undefined;
  // A model that SIGTERM calls forth comes a moment after its limit.
  const timeOf = (row: Row): number => (row === last ? Math.max(row.limit, trace[trace.length - 1][0]) : row.limit);
  const points = [
    ...trace.map(([seconds, cost]) => ({ seconds, cost: Number(cost), isLimit: false })),
    ...rows.flatMap((row) =>
      row.cost === undefined ? [] : { seconds: timeOf(row), cost: Number(row.cost), isLimit: true },
    ),
  ].map((point) => ({ ...point, solver: solver.name }));
  const costs = points.map(({ cost }) => cost);
  const isSteep = Math.max(...costs) > STEEP_FALL * Math.max(Math.min(...costs), 1);
  const isClaimed = last.record?.claimedTrace !== undefined;
  const [{ colour: color }] = seriesOf([solver]);
  const view = {
    ...{ width: 480, height: 170 },
    encoding: {
      x: timeAxis(isOnPaperClock(solver) ? "seconds on the paper's clock" : 'seconds', trace[0][0], timeOf(last)),
      y: isSteep ? wideRange('cost', 'cost', costs) : LINEAR_COST,
      tooltip: tooltip('seconds', 'cost'),
    },
    layer: [
      { mark: { type: 'line', interpolate: 'step-after', color, strokeDash: isClaimed ? [5, 3] : [] } },
      { transform: [{ filter: 'datum.isLimit' }], mark: { type: 'point', filled: true, size: 50, color } },
    ],
  };
  const notes = [
    'A dot is the verified cost at a limit.',
    ...(isClaimed ? ['The line follows its "o" lines, which are claims.'] : []),
  ];
  return { id: 'trace', title: 'Its best cost over time', notes, points, view };
}
