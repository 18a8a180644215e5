// From an exhibit's chart to Vega-Lite, at the size at which a paper prints it. Series that coincide stay visible, also
// in grey: lines get thinner from the first to the last, and their marks take turns, or nest where there are few.

import { extent } from 'd3-array';
import type { TopLevelSpec } from 'vega-lite';
import wrapAnsi from 'wrap-ansi';
import { groupBy, groupsOf } from '../../harness/experiment/look-up.ts';
import { type Axis, type Chart, type Exhibit, placeOfColumn } from '../formats/exhibit.ts';
import { estimateWidth } from '../formats/fit.ts';
import { textOf, toValue, type Value } from '../formats/table.ts';
import { printable } from '../formats/text.ts';
import { sum } from '../statistics/basics.ts';

type LayerSpec = Extract<TopLevelSpec, { layer: unknown }>;
type Layer = LayerSpec['layer'][number];
type Position = Extract<NonNullable<NonNullable<LayerSpec['encoding']>['x']>, { scale?: unknown; field?: unknown }>;

const FONT_POINTS = 7.5;
/** A figure with more series shows the first of them. */
export const MOST_SERIES = 10;
const MOST_HEIGHT_POINTS = 440;
const MARKS_ON_A_LINE = 5;
const MOST_NESTED = 12;
const CELL_HEIGHT = 26;
const PANEL_GAP = 9;

// From the palettes of Okabe and Ito, and of Paul Tol.
// biome-ignore format: a table
const COLOURS = [
  '#E69F00', '#882255', '#009E73', '#0072B2', '#D55E00', '#332288', '#777777', '#56B4E9', '#CC79A7', '#000000', '#999933', '#44AA99', '#AA4499',
];
// biome-ignore format: a table
const SHAPES = [
  'square', 'triangle-down', 'triangle-up', 'circle', 'diamond', 'M-1,-1L1,1M-1,1L1,-1', 'M0,-1.3V1.3M-1.3,0H1.3', 'triangle-left',
  'M-1,-1H1L-1,1H1Z', 'M0,-1.4L.35,-.48L1.33,-.43L.57,.19L.82,1.13L0,.6L-.82,1.13L-.57,.19L-1.33,-.43L-.35,-.48Z', 'M0,-1.3L.35,-.35L1.3,0L.35,.35L0,1.3L-.35,.35L-1.3,0L-.35,-.35Z', 'M-1,-1V1L1,-1V1Z', 'cross',
];

export interface Drawing {
  /** Of the whole figure, as far as it can be told beforehand. */
  width: number;
  /** Every point of a line gets a dot to click on. */
  hasDots?: boolean;
}

export function toSpec(exhibit: Exhibit, chart: Chart, { width, hasDots }: Drawing): TopLevelSpec {
  const read = (column?: string): Value[] => {
    const place = column ? placeOfColumn(exhibit, column) : -1;
    return exhibit.rows.map((cells) => toValue(cells[place] ?? ''));
  };
  const [rows, columns] = [0, 1].map((level) => read(chart.panels?.[level]).map(({ text }) => printable(text)));
  const grid = layOutPanels(chart, new Set(rows).size, new Set(columns).size, width);
  const series = read(chart.colour);
  const [xs, ys] = [chart.x, chart.y].map(({ column, scale }) => read(column).map((cell) => toCoordinate(cell, scale)));
  if (chart.kind === 'cells') grid.height = Math.min(CELL_HEIGHT * new Set(ys).size, 300);
  const [lows, highs] = [0, 1].map((end) =>
    read(chart.range?.[end]).map(({ value }) => (value === '' ? undefined : value)),
  );
  const points = exhibit.rows.map((_, index) => ({
    index,
    x: xs[index],
    y: ys[index],
    low: lows[index],
    high: highs[index],
    series: fold(series[index].text, width - 60),
    stroke: series[index].look?.stroke ?? 'solid',
    row: fold(rows[index], grid.width),
    column: columns[index],
  }));
  const allYs = [...ys, ...lows, ...highs, ...(chart.hasDiagonal ? xs : [])];
  const isGrid = chart.panels?.length === 2;
  const x = toPosition('x', chart.x, chart.hasDiagonal ? allYs : xs, grid.width);
  const y = toPosition('y', chart.y, allYs, grid.height);
  const { layer, values } =
    chart.kind === 'cells'
      ? drawCells(exhibit, chart, points, series, grid.width)
      : drawSeries(chart, points, series, hasDots);
  if (chart.hasDiagonal) layer.unshift(drawDiagonal(chart.y, allYs));
  // A grid's axes have their titles once, from its headers.
  const encoding = { x: isGrid ? { ...x, title: null } : x, y: isGrid ? { ...y, title: null } : y };
  const panel = { width: grid.width, height: grid.height, encoding, layer };
  const labels = [...new Set(points.map(({ series }) => series))];
  const common = {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    padding: 1,
    data: { values },
    config: configure(chart.kind === 'cells' ? 1 : countLegendColumns(labels, width - 45)),
  };
  if (!chart.panels) return { ...common, ...panel };
  const facetBy = (field: 'row' | 'column') => ({
    field,
    type: 'nominal' as const,
    title: null,
    sort: [...new Set(points.map((point) => point[field]))],
    header: { labelExpr: UNFOLD, titleFontWeight: 'normal' as const, titlePadding: 2 },
  });
  const scale = { x: chart.x.isFree ? 'independent' : 'shared', y: chart.y.isFree ? 'independent' : 'shared' } as const;
  const [row, column] = (['row', 'column'] as const).map(facetBy);
  if (!isGrid)
    return {
      ...common,
      facet: row,
      columns: grid.columns,
      spec: panel,
      resolve: { scale, axis: { x: 'independent' } },
    };
  const facet = {
    row: { ...row, title: chart.y.title },
    column: { ...column, title: chart.x.title, header: { ...column.header, titleOrient: 'bottom' as const } },
  };
  return { ...common, facet, spec: panel, resolve: { scale } };
}

interface Point {
  index: number;
  series: string;
  stroke: string;
  row: string;
  column: string;
}

interface Drawn {
  layer: Layer[];
  values: object[];
}

/** Each place has its colour and shape. With more places than those, one whose look is in use takes the next free one. */
function dealLooks(places: number[]): number[] {
  const dealt = new Map<number, number>();
  for (const place of new Set(places.toSorted((low, high) => low - high))) {
    const candidates = COLOURS.map((_, shift) => (place + shift) % COLOURS.length);
    dealt.set(place, candidates.find((look) => ![...dealt.values()].includes(look)) ?? candidates[0]);
  }
  return places.map((place) => dealt.get(place) ?? 0);
}

function drawSeries(chart: Chart, points: Point[], cells: Value[], hasDots = false): Drawn {
  const places = new Map(points.map(({ series, index }) => [series, cells[index].look?.place ?? 0]));
  const labels = [...places.keys()];
  const looks = dealLooks([...places.values()]);
  const panelOf = ({ row, column }: Point): string => `${row}\n${column}`;
  const rivals = new Map(
    [...groupBy(points, panelOf)].map(([panel, own]) => [panel, [...new Set(own.map(({ series }) => series))]]),
  );
  const lines = groupBy(points, (point) => `${panelOf(point)}\n${point.stroke}\n${point.series}`);
  const values = [...lines.values()].flatMap((line) => {
    const beside = rivals.get(panelOf(line[0])) ?? [];
    const rank = beside.indexOf(line[0].series);
    const depth = beside.length > 1 ? rank / (beside.length - 1) : 0.7;
    const isNested = chart.kind !== 'points' && line.length <= MOST_NESTED;
    const stride =
      chart.kind === 'points' || isNested ? 1 : Math.max(beside.length, Math.round(line.length / MARKS_ON_A_LINE));
    // Neighbours in the legend are the likeliest to coincide, so their marks lie furthest apart.
    const turn = Math.floor(rank / 2) + (rank % 2) * Math.ceil(beside.length / 2);
    const phase = Math.floor((turn * stride) / beside.length);
    return line.map((point, step) => ({
      ...point,
      width: point.stroke === 'pale' ? 4.2 - 1.6 * depth : Math.round(160 * 0.38 ** depth) / 100,
      size: isNested ? 50 - 40 * depth : chart.kind === 'points' ? 13 : 19,
      // On a line a hollow mark would be lost, but a filled one would hide those that it is nested with.
      fillOpacity: chart.kind === 'points' || isNested ? 0 : 1,
      isMarked: point.stroke !== 'pale' && (line.length - 1 - step) % stride === phase,
    }));
  });
  const bySeries = (range: string[]) => ({
    field: 'series',
    type: 'nominal' as const,
    title: null,
    scale: { domain: labels, range: looks.map((look) => range[look]) },
    legend: labels.length > 1 && chart.panels?.[0] !== chart.colour ? { labelExpr: UNFOLD } : null,
  });
  const color = bySeries(COLOURS);
  const asGiven = (field: string) => ({ field, type: 'quantitative', scale: null }) as const;
  const drawLines = (stroke: string, strokeDash: number[], opacity: number): Layer => ({
    transform: [{ filter: { field: 'stroke', equal: stroke } }],
    mark: {
      type: 'line',
      interpolate: chart.kind === 'steps' ? 'step-after' : 'linear',
      strokeJoin: 'round',
      strokeDash,
      opacity,
    },
    encoding: { color, order: { field: 'index' }, strokeWidth: asGiven('width') },
  });
  const has = (stroke: string): boolean => chart.kind !== 'points' && points.some((point) => point.stroke === stroke);
  const layer: (Layer | false)[] = [
    has('pale') && drawLines('pale', [], 0.3),
    has('solid') && drawLines('solid', [], 1),
    has('dashed') && drawLines('dashed', [3, 2], 1),
    chart.range !== undefined && {
      transform: [{ filter: 'isValid(datum.low)' }],
      mark: { type: 'rule', strokeWidth: 0.5 },
      encoding: { color, y: { field: 'low' }, y2: { field: 'high' } },
    },
    hasDots && {
      transform: [{ filter: "!datum.isMarked && datum.stroke !== 'pale'" }],
      mark: { type: 'point', size: 1.5, strokeWidth: 1.2, opacity: 1 },
      encoding: { color },
    },
    {
      transform: [{ filter: 'datum.isMarked' }],
      mark: { type: 'point', strokeWidth: 0.7, opacity: 1, fill: 'white' },
      encoding: { color, shape: bySeries(SHAPES), size: asGiven('size'), fillOpacity: asGiven('fillOpacity') },
    },
  ];
  return { layer: layer.filter((one) => one !== false), values };
}

/** A heat map. Its numbers are the table's own texts, and a cell that is the best is framed. */
function drawCells(exhibit: Exhibit, chart: Chart, points: Point[], cells: Value[], width: number): Drawn {
  const values = points.map((point, index) => ({ ...point, shade: cells[index].value, isBest: cells[index].isBest }));
  const [low = 0, high = 0] = extent(cells, ({ value }) => Number(value));
  const reverse = exhibit.columns[placeOfColumn(exhibit, chart.colour)].better === 'lower';
  const across = new Set(exhibit.rows.map((row) => textOf(row[placeOfColumn(exhibit, chart.x.column)]))).size;
  const hasNumbers = width / across > 4 * FONT_POINTS && points.length / across <= 20;
  const isDark = `datum.shade ${reverse ? '<' : '>'} ${(low + high) / 2}`;
  const scale = { scheme: 'blues', reverse } as const;
  const layer: Layer[] = [
    {
      mark: { type: 'rect', stroke: 'white' },
      encoding: { color: { field: 'shade', type: 'quantitative', title: null, scale, legend: hasNumbers ? null : {} } },
    },
    { transform: [{ filter: 'datum.isBest' }], mark: { type: 'rect', filled: false, stroke: 'black', strokeWidth: 2 } },
  ];
  const color = { condition: { test: isDark, value: 'white' }, value: 'black' };
  if (hasNumbers) layer.push({ mark: 'text', encoding: { text: { field: 'series' }, color } });
  return { layer, values };
}

function drawDiagonal({ scale }: Axis, coordinates: unknown[]): Layer {
  const ends = scale === 'score' ? [0, 1] : extent(coordinates.filter((value) => typeof value === 'number'));
  return {
    data: { values: ends.map((end) => ({ x: end, y: end })) },
    mark: { type: 'line', color: '#999', strokeWidth: 0.5 },
  };
}

function toCoordinate({ text, value }: Value, scale: Axis['scale']): string | number {
  return scale === 'names' ? fold(text, 90) : Number(value);
}

function toPosition(field: 'x' | 'y', { title, scale, upTo, isFree }: Axis, all: unknown[], length: number): Position {
  const base = { field, title: fold(title, Math.max(length, 110)).split('\n'), type: 'quantitative' } as const;
  if (scale === 'names') {
    const labels = [...new Set(all.filter((value) => typeof value === 'string'))];
    const isCrowded =
      field === 'x' &&
      labels.some((label) => (estimateWidth(label) + 1) * FONT_POINTS > length / (isFree ? 4 : labels.length));
    return {
      ...base,
      type: 'ordinal',
      sort: { field: 'index', op: 'min' },
      axis: { labelAngle: isCrowded ? -35 : 0, labelOverlap: labels.length > 15, labelExpr: UNFOLD },
    };
  }
  const [low = 0, high = 1] = extent([...all, upTo].filter((value) => typeof value === 'number'));
  const tickCount = Math.max(Math.round(length / (field === 'x' ? 26 : 22)), 2);
  const brief = "datum.value >= 1000 ? format(datum.value, '~s') : format(datum.value, '~g')";
  if (scale === 'score')
    return { ...base, scale: { domain: [0, 1], padding: 5, nice: false }, axis: { tickCount, format: '~g' } };
  const domain = isFree ? undefined : [scale === 'count' ? 0 : low, high];
  const range = { domain, padding: 5, nice: false };
  // A logarithmic axis over a short range would have no ticks.
  if (scale !== 'log' || high < (isFree ? 1 : 10 * (low || 1))) {
    const isWhole = all.every((value) => typeof value !== 'number' || Number.isInteger(value));
    const axis = { tickCount, tickMinStep: isWhole ? 1 : undefined, labelExpr: brief };
    return { ...base, scale: { ...range, zero: false, type: scale === 'sqrt' ? 'sqrt' : 'linear' }, axis };
  }
  const first = low > 0 ? Math.ceil(Math.log10(low)) : 0;
  const decades = Math.floor(Math.log10(Math.max(high, 1e-9))) - first + 1;
  const stride = Math.ceil((decades * (field === 'x' ? 26 : 8.5)) / length);
  const powers = Array.from({ length: Math.ceil(decades / stride) }, (_, step) => Number(`1e${first + step * stride}`));
  const finer =
    decades < 3 && low > 0 ? [powers[0] / 10, ...powers].flatMap((power) => [power, 2 * power, 5 * power]) : powers;
  const values = isFree ? undefined : [0, ...finer].filter((tick) => tick >= low && tick <= high);
  return {
    ...base,
    scale: { ...range, type: low > 0 ? 'log' : 'symlog' },
    axis: { values, tickCount: values?.length ?? tickCount, labelExpr: brief },
  };
}

function layOutPanels({ panels = [], hasDiagonal, y }: Chart, first: number, second: number, total: number) {
  const columns = panels.length === 2 ? second : Math.ceil(first / Math.ceil(first / 3));
  const rows = panels.length === 2 ? first : Math.ceil(first / columns);
  const margin = y.scale === 'names' ? 70 : panels.length === 2 ? 73 : 46;
  const gap = PANEL_GAP + (y.isFree ? 34 : 0);
  const most = hasDiagonal ? 140 : Infinity;
  const width = Math.floor(Math.min((total - margin - gap * (columns - 1)) / columns, most));
  const height = Math.floor(Math.min(hasDiagonal ? width : 0.8 * width, 150, (MOST_HEIGHT_POINTS - 60) / rows - 20));
  return { columns, width, height };
}

/** As few lines as the labels allow. */
function countLegendColumns(labels: string[], width: number): number {
  const widths = labels.map((label) => FONT_POINTS * Math.max(...label.split('\n').map(estimateWidth)) + 20);
  const fits = (columns: number): boolean =>
    sum(
      groupsOf(widths.keys(), (place) => place % columns).map((own) => Math.max(...own.map((place) => widths[place]))),
    ) <= width;
  return [...labels.keys()].map((place) => place + 1).findLast(fits) ?? 1;
}

const UNFOLD = "split(datum.label, '\\n')";

/** A label is broken into lines, where cutting it off could make two names alike. */
function fold(label: string, points: number): string {
  const text = printable(label);
  const share = points / (FONT_POINTS * estimateWidth(text));
  return share >= 1 ? text : wrapAnsi(text, Math.max(Math.floor(share * text.length), 4), { hard: true });
}

function configure(legendColumns: number): TopLevelSpec['config'] {
  const text = {
    labelFontSize: FONT_POINTS,
    titleFontSize: FONT_POINTS,
    labelLimit: 0,
    titleFontWeight: 'normal',
  } as const;
  return {
    font: 'DejaVu Sans Condensed, Arial, Helvetica, sans-serif',
    background: 'white',
    // A description for each point would double the file.
    aria: false,
    view: { stroke: '#888', strokeWidth: 0.5 },
    facet: { spacing: PANEL_GAP },
    axis: {
      ...text,
      domain: false,
      grid: false,
      tickSize: 2,
      tickWidth: 0.5,
      labelOverlap: 'greedy',
      labelSeparation: 2,
      labelFlush: false,
    },
    header: { ...text, labelPadding: 3 },
    text: { fontSize: FONT_POINTS },
    legend: {
      ...text,
      orient: 'top',
      direction: 'horizontal',
      columns: legendColumns,
      gridAlign: 'each',
      symbolOpacity: 1,
      symbolSize: 30,
      symbolStrokeWidth: 1,
      offset: 6,
      columnPadding: 8,
      labelOffset: 2,
    },
  };
}
