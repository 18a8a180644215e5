import type { LabelledSolver } from '../data/dataset.ts';
import type { RunFilter } from '../formats/table.ts';
import { printable } from '../formats/text.ts';

export interface Figure {
  /** Its file name. */
  id: string;
  title: string;
  /** Sentences on how to read it. */
  notes: string[];
  points: Point[];
  /** The marks, in Vega-Lite, at the largest size that suits them. */
  view: object;
  /** Of panels side by side. By default 1. */
  columns?: number;
}

/** It has its numbers too, and says which runs they come from. */
export interface Point extends Pick<RunFilter, 'group' | 'solver' | 'limit' | 'instance'> {
  /** Its label in the legend. */
  series?: string;
  /** Absent where all points are the experiment's own. */
  source?: string;
}

/** A line in a figure. `name` is its solver's. */
export interface Series {
  name: string;
  label: string;
  colour: string;
  shape: string;
}

export const PANEL = { width: 260, height: 160 };
export const WIDE = { width: 640, height: 320 };

// Okabe and Ito's colours for the built-in solvers, Paul Tol's for the rest, and greys for the
// controls. Shapes back them up.
const OWN_LOOKS = new Map([
  ['torchmsat', ['#7B3294', 'cross']],
  ['torchmsat-gpu', ['#56B4E9', 'triangle-right']],
  ['torchmsat-dense', ['#000000', 'triangle-left']],
  ['torchmsat-authors', ['#0072B2', 'circle']],
  ['torchmsat-authors-gpu', ['#56B4E9', 'triangle-up']],
  ['torchmsat-plus', ['#009E73', 'diamond']],
  ['torchmsat-hybrid', ['#004D40', 'diamond']],
  ['all-false', ['#222222', 'square']],
  ['random', ['#999999', 'circle']],
  ['walksat', ['#666666', 'triangle-left']],
  ['rc2', ['#E69F00', 'square']],
  ['fm', ['#CC79A7', 'triangle-down']],
  ['lsu', ['#D55E00', 'triangle-up']],
]);
const OTHER_COLOURS = [
  '#332288',
  '#999933',
  '#882255',
  '#44AA99',
  '#AA4499',
  '#117733',
  '#CC6677',
  '#88CCEE',
  '#DDCC77',
  '#661100',
  '#6699CC',
];
const [STAR, HOURGLASS] = ['M0,-1.3L.35,-.35L1.3,0L.35,.35L0,1.3L-.35,.35L-1.3,0L-.35,-.35Z', 'M-1,-1H1L-1,1H1Z'];
const SHAPES = [
  'circle',
  'triangle-right',
  'square',
  'diamond',
  'triangle-up',
  'triangle-down',
  'triangle-left',
  'cross',
  HOURGLASS,
  STAR,
];

/** A solver looks the same in every figure of a report. */
export function seriesOf(solvers: LabelledSolver[]): Series[] {
  return solvers.map(({ name, label, place }) => ({ name, label: printable(label), ...lookOf(name, place) }));
}

function lookOf(name: string, place: number): Pick<Series, 'colour' | 'shape'> {
  const [colour, shape] = OWN_LOOKS.get(name) ?? [
    OTHER_COLOURS[place % OTHER_COLOURS.length],
    SHAPES[place % SHAPES.length],
  ];
  return { colour, shape };
}

export function seriesEncoding(series: Series[]): Record<'color' | 'shape', object> {
  return { color: byLabel(series, ({ colour }) => colour), shape: byLabel(series, ({ shape }) => shape) };
}

/** Hollow, and smaller from the first series to the last, so that none hides another at the same value. */
export function nestedMark(series: Series[]): object {
  const share = `${placeAmong(series)} / ${series.length}`;
  return { type: 'point', strokeWidth: 1, opacity: 1, size: { expr: `fontSize * fontSize * (0.6 - 0.45 * ${share})` } };
}

/** For a filled mark. With `opacity`, a browser would give each of thousands of marks a layer of its own. */
export function translucent(fillOpacity: number): object {
  return { opacity: 1, fillOpacity };
}

/** A Vega expression for the place of a point's series. */
export function placeAmong(series: Series[]): string {
  return `indexof(${JSON.stringify(series.map(({ label }) => label))}, datum.series)`;
}

export function byLabel<Item extends Series>(
  series: Item[],
  valueFor: (one: Item) => unknown,
  legend: object = {},
): object {
  const scale = { domain: series.map(({ label }) => label), range: series.map(valueFor) };
  return {
    field: 'series',
    type: 'nominal',
    title: null,
    scale,
    legend: { labelExpr: foldLabel('labelLength'), ...legend },
  };
}

/** A Vega expression that breaks a label into lines, where cutting it off could make two names alike. */
export function foldLabel(length: 'labelLength' | 'headerLength'): string {
  const upTo = `.{1,' + ${length} + '}`;
  const line = `regexp('(${upTo})(?: +|$)|(${upTo}[-_/])|(${upTo})', 'g')`;
  return `split(trim(replace(datum.label, ${line}, '$1$2$3\\n')), '\\n')`;
}

/** Colours and shapes for something other than solvers, such as families. */
export function categoryEncoding(field: string, domain: string[]): Record<'color' | 'shape', object> {
  const channel = (range: string[]): object => ({ field, type: 'nominal', title: null, scale: { domain, range } });
  return { color: channel(OTHER_COLOURS), shape: channel(SHAPES) };
}

/** Rows of panels that are as full as can be. Each panel has its own x axis, since a shared one is drawn under gaps too. */
export function wrapPanels(
  field: string,
  names: string[],
  mostColumns: number,
  spec: object,
  scale: object = {},
): Pick<Figure, 'view' | 'columns'> {
  const columns = Math.ceil(names.length / Math.ceil(names.length / mostColumns));
  const header = { labelExpr: foldLabel('headerLength'), labelBaseline: 'bottom' };
  const facet = { field, type: 'nominal', title: null, sort: names, header };
  return { columns, view: { facet, columns, resolve: { axis: { x: 'independent' }, scale }, spec } };
}

export function roundScore(score: number): number {
  return Number(score.toFixed(4));
}

export function tooltip(...fields: string[]): object[] {
  return fields.map((field) => ({ field, type: 'nominal' }));
}
