// The paper's kind of figure: cost against size, in a panel for each family and limit.
import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Row } from '../data/dataset.ts';
import { groupOf } from '../data/measures.ts';
import { listInWords } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import { wideRange } from './axes.ts';
import { byLabel, type Figure, nestedMark, PANEL, type Point, placeAmong, type Series, tooltip } from './style.ts';

const CROSS = 'M-1,-1L1,1M-1,1L1,-1';
const STROKE = 'M0,-1L0,1';
const LANE_PIXELS = 7;
/** Up to so many instances in a panel, there is room for marks that are large enough to nest. */
const FEW_INSTANCES = 12;
const SMALL_MARK = {
  type: 'point',
  size: { expr: 'min(child_width / 13, 24)' },
  strokeWidth: { expr: 'fontSize / 15' },
  opacity: 1,
};
const LINE_SYMBOL = { symbolType: 'M-2,0L2,0', symbolStrokeWidth: 1.2 };

/** A series with its results. It is drawn as filled marks, unless it is `hollow` or has a `dash`, which makes it a line. */
export interface SizeSeries extends Series {
  rows: Row[];
  /** Where its numbers are from, if a figure has several sources. */
  source?: string;
  isHollow?: boolean;
  dash?: number[];
}

interface SizePoint extends Point {
  panel: string;
  limit: number;
  clauses: number;
  /** Over the seeds that gave an answer. */
  cost: number | null;
  lowest?: number;
  highest?: number;
  status: 'answered' | 'no answer' | 'skipped';
}

export function drawSizePanels(id: string, title: string, notes: string[], all: SizeSeries[]): Figure | undefined {
  const curves = all.filter(({ rows }) => rows.length > 0);
  const points = curves.flatMap(toPoints);
  if (points.length === 0) return undefined;
  const [lines, marks] = [curves.filter(({ dash }) => dash), curves.filter(({ dash }) => !dash)];
  const lanes = marks.filter(({ label }) => points.some((one) => one.series === label && one.status !== 'answered'));
  const hasSpread = points.some(({ lowest }) => lowest !== undefined);
  const isSparse = [...groupBy(points, ({ panel }) => panel).values()].every(
    (own) => new Set(own.map(({ instance }) => instance)).size <= FEW_INSTANCES,
  );
  const costs = points.flatMap(({ cost, lowest, highest }) => (cost === null ? [] : [lowest ?? cost, highest ?? cost]));
  const y = wideRange('cost', 'cost', costs, { isBrief: true });
  const among = (group: SizeSeries[]): object => ({
    filter: { field: 'series', oneOf: group.map(({ label }) => label) },
  });
  const stroke = byLabel(marks, ({ colour }) => colour);
  const layer = [
    hasSpread && {
      transform: [among(marks), { filter: 'isValid(datum.lowest)' }],
      mark: 'rule',
      encoding: { y: { ...y, field: 'lowest' }, y2: { field: 'highest' }, stroke },
    },
    marks.length > 0 && {
      transform: [among(marks), { filter: 'datum.cost !== null' }],
      mark: isSparse ? nestedMark(marks) : SMALL_MARK,
      encoding: {
        ...{ y, stroke, tooltip: tooltip('instance', 'series', 'clauses', 'cost') },
        fill: byLabel(marks, ({ colour, isHollow }) => (isHollow ? 'transparent' : colour)),
        shape: byLabel(marks, ({ shape }) => shape),
      },
    },
    lines.length > 0 && {
      // Under another field, the lines get a legend of their own.
      transform: [among(lines), { calculate: 'datum.series', as: 'line' }],
      mark: { type: 'line', strokeWidth: { expr: 'fontSize / 11' } },
      encoding: {
        y,
        color: { ...byLabel(lines, ({ colour }) => colour, LINE_SYMBOL), field: 'line' },
        strokeDash: { ...byLabel(lines, ({ dash }) => dash), field: 'line' },
      },
    },
    lanes.length > 0 && {
      transform: [{ filter: "datum.status !== 'answered'" }, { calculate: placeAmong(lanes), as: 'lane' }],
      mark: {
        ...{ type: 'point', size: 18, strokeWidth: 1, opacity: 1, y: { expr: `-6 - ${LANE_PIXELS} * datum.lane` } },
        shape: { expr: `datum.status === 'skipped' ? '${STROKE}' : '${CROSS}'` },
      },
      encoding: { stroke, tooltip: tooltip('instance', 'series', 'clauses', 'status') },
    },
  ].filter(Boolean);
  const key = [
    lanes.length > 0 && 'A cross above a panel means that the solver of that colour had no answer.',
    points.some(({ status }) => status === 'skipped') &&
      'A stroke there means that the run was skipped, and so not measured.',
    hasSpread && 'Points are means over seeds; bars run from the lowest to the highest.',
  ].filter((note) => note !== false);
  const labelExpr = "datum.value % 60 === 0 ? datum.value / 60 + ' min' : datum.value + ' s'";
  const view = {
    facet: {
      row: { field: 'panel', type: 'nominal', title: null },
      column: {
        field: 'limit',
        type: 'ordinal',
        // Each panel has its own x axis, and this titles them all at once.
        title: 'clauses, on a square-root scale',
        header: { labelExpr, titleOrient: 'bottom', titleFontWeight: 'normal', titlePadding: 2 },
      },
    },
    resolve: { scale: { x: 'independent' } },
    spec: { ...PANEL, encoding: { x: CLAUSES }, layer },
  };
  return {
    id,
    title,
    notes: [...notes, ...key, ...(isSparse ? [] : noteCoinciding(marks, points))],
    points,
    view,
    columns: new Set(points.map(({ limit }) => limit)).size,
  };
}

/** The families grow with the square or the cube of their row, so this spreads their instances about evenly. */
const CLAUSES = {
  field: 'clauses',
  type: 'quantitative',
  title: null,
  scale: { type: 'sqrt', nice: false, padding: 4 },
  axis: {
    labelExpr: "format(datum.value, '~s')",
    tickCount: 4,
    labelOverlap: 'greedy',
    labelSeparation: 4,
    labelFlush: true,
  },
};

/** Small marks at the same costs hide each other. */
function noteCoinciding(marks: SizeSeries[], points: SizePoint[]): string[] {
  const answered = points.filter(({ cost }) => cost !== null);
  const pointsOf = groupBy(answered, ({ series }) => series);
  const alike = groupBy(
    marks.map(({ label }) => label).filter((label) => pointsOf.has(label)),
    (label) =>
      String(
        pointsOf
          .get(label)
          ?.map(({ instance, limit, cost }) => `${instance} ${limit} ${cost}`)
          .sort(),
      ),
  );
  return [...alike.values()]
    .filter(({ length }) => length > 1)
    .map((labels) => `The marks of ${listInWords(labels.map((label) => `"${label}"`))} coincide throughout.`);
}

function toPoints({ name: solver, label: series, source, rows }: SizeSeries): SizePoint[] {
  return [...groupBy(rows, ({ instance, limit }) => `${limit} ${instance.name}`).values()].map((seeds) => {
    const [{ instance, limit }] = seeds;
    const costs = seeds.flatMap(({ cost }) => (cost === undefined ? [] : Number(cost))).sort((low, high) => low - high);
    const unanswered = seeds.every(({ status }) => status === 'skipped') ? 'skipped' : 'no answer';
    return {
      ...{ series, solver, ...(source && { source }), group: groupOf(instance), instance: instance.name },
      ...{ panel: isPaperInstance(instance) ? groupOf(instance) : 'files', limit, clauses: instance.clauses },
      cost: costs.length > 0 ? mean(costs) : null,
      ...(costs.length > 1 && { lowest: costs[0], highest: costs.at(-1) }),
      status: costs.length < seeds.length ? unanswered : 'answered',
    };
  });
}
