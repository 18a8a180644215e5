import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Row } from '../data/dataset.ts';
import { groupOf } from '../data/measures.ts';
import { printable } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import { wideRange } from './axes.ts';
import { createFigure, type Figure, PANEL, type Series, seriesEncoding, tooltip } from './style.ts';

const CROSS = 'M-1,-1L1,1M-1,1L1,-1';
const DASH = 'M0,-1L0,1';
const LANE_PIXELS = 7;

interface Point {
  group: string;
  panel: string;
  limit: number;
  solver: string;
  series: string;
  instance: string;
  clauses: number;
  /** Over the seeds that gave an answer. */
  cost: number | null;
  lowest?: number;
  highest?: number;
  lacksAnswer: boolean;
  isSkipped: boolean;
}

export function toPoints(rows: Row[], series: Series[]): Point[] {
  const runs = groupBy(rows, ({ instance, solver, limit }) => JSON.stringify([instance.name, solver, limit]));
  return [...runs.values()].flatMap((seeds) => {
    const [{ instance, solver, limit }] = seeds;
    const label = series.find(({ name }) => name === solver)?.label;
    if (label === undefined) return [];
    const costs = seeds.flatMap(({ cost }) => (cost === undefined ? [] : Number(cost))).sort((low, high) => low - high);
    return {
      ...{
        group: groupOf(instance),
        panel: isPaperInstance(instance) ? groupOf(instance) : 'files',
        limit,
        solver,
        series: label,
        instance: printable(instance.name),
        clauses: instance.clauses,
      },
      cost: costs.length > 0 ? mean(costs) : null,
      ...(costs.length > 1 && { lowest: costs[0], highest: costs.at(-1) }),
      lacksAnswer: costs.length < seeds.length,
      isSkipped: seeds.every(({ status }) => status === 'skipped'),
    };
  });
}

export function drawSizePanels(
  id: string,
  title: string,
  notes: string[],
  points: Point[],
  series: Series[],
): Figure | undefined {
  if (points.length === 0) return undefined;
  const { color, shape } = seriesEncoding(series);
  const y = wideRange(
    'cost',
    'cost',
    points.flatMap(({ cost, lowest, highest }) => (cost === null ? [] : [lowest ?? cost, highest ?? cost])),
  );
  const hasSpread = points.some(({ lowest }) => lowest !== undefined);
  const lanes = series
    .map(({ label }) => label)
    .filter((label) => points.some((point) => point.lacksAnswer && point.series === label));
  const answered = { filter: 'datum.cost !== null' };
  const layer = [
    // Files have no order, so no line joins them.
    {
      transform: [answered, { filter: "datum.panel !== 'files'" }],
      mark: { type: 'line', strokeWidth: 1.2 },
      encoding: { y },
    },
    hasSpread && {
      transform: [{ filter: 'isValid(datum.lowest)' }],
      mark: 'rule',
      encoding: { y: { ...y, field: 'lowest' }, y2: { field: 'highest' } },
    },
    {
      transform: [answered],
      mark: { type: 'point', filled: true, size: 26, opacity: 0.85 },
      encoding: { y, shape, tooltip: tooltip('instance', 'series', 'clauses', 'cost') },
    },
    lanes.length > 0 && {
      transform: [
        { filter: 'datum.lacksAnswer' },
        { calculate: "datum.isSkipped ? 'skipped' : 'no answer'", as: 'status' },
      ],
      mark: {
        type: 'point',
        shape: { expr: `datum.isSkipped ? '${DASH}' : '${CROSS}'` },
        size: 22,
        strokeWidth: 1.1,
        opacity: 1,
        y: { expr: `-6 - ${LANE_PIXELS} * datum.lane` },
      },
      encoding: { tooltip: tooltip('instance', 'series', 'clauses', 'status') },
    },
  ].filter(Boolean);
  const subtitle = [
    ...(lanes.length > 0 ? ['A cross above a panel means that the solver of that colour had no answer.'] : []),
    ...(points.some(({ isSkipped }) => isSkipped)
      ? ['A stroke there means that the run was skipped, and so not measured.']
      : []),
    ...(hasSpread ? ['Points are means over seeds; bars run from the lowest to the highest.'] : []),
    ...notes,
  ];
  const limitLabel = "datum.value % 60 === 0 ? datum.value / 60 + ' min' : datum.value + ' s'";
  const data = points.map((point) => (point.lacksAnswer ? { ...point, lane: lanes.indexOf(point.series) } : point));
  return createFigure(id, title, subtitle, data, {
    facet: {
      row: { field: 'panel', type: 'nominal', title: null },
      column: {
        field: 'limit',
        type: 'ordinal',
        title: null,
        header: { labelExpr: limitLabel, labelPadding: 6 + LANE_PIXELS * lanes.length },
      },
    },
    spec: {
      ...PANEL,
      encoding: {
        x: wideRange(
          'clauses',
          'clauses',
          points.map(({ clauses }) => clauses),
        ),
        color,
      },
      layer,
    },
  });
}
