import type { TopLevelSpec } from 'vega-lite';
import type { Dataset } from '../dataset.ts';
import { printable } from '../text.ts';

export interface Figure {
  /** Its file name. */
  id: string;
  title: string;
  /** Its data is `datasets.points`, whose items carry the fields that the page's filters look at. */
  spec: TopLevelSpec;
}

/** A line in a figure. `name` is the solver whose filter it follows. */
export interface Series {
  name: string;
  label: string;
  colour: string;
  shape: string;
}

const FONT = 'DejaVu Sans, Verdana, sans-serif';
export const PANEL = { width: 230, height: 150 };
export const WIDE = { width: 575, height: 300 };

// Okabe and Ito's colours for the built-in solvers, Paul Tol's muted ones for the rest. Shapes back them up.
const OWN_LOOKS = new Map([
  ['torchmsat', ['#0072B2', 'circle']],
  ['torchmsat-gpu', ['#56B4E9', 'triangle-right']],
  ['torchmsat-dense', ['#000000', 'triangle-left']],
  ['torchmsat-authors', ['#7B3294', 'cross']],
  ['torchmsat-plus', ['#009E73', 'diamond']],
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
];
const SHAPES = ['circle', 'square', 'diamond', 'triangle-up', 'triangle-down', 'triangle-right', 'triangle-left'];

/** A solver looks the same in every figure of a report. */
export function seriesOf(dataset: Dataset, solvers: Dataset['solvers']): Series[] {
  const others = dataset.solvers.filter(({ name }) => !OWN_LOOKS.has(name));
  return solvers.map((solver) => {
    const place = others.indexOf(solver);
    const [colour, shape] = OWN_LOOKS.get(solver.name) ?? [
      OTHER_COLOURS[place % OTHER_COLOURS.length],
      SHAPES[place % SHAPES.length],
    ];
    return { name: solver.name, label: printable(solver.label), colour, shape };
  });
}

export function seriesEncoding(series: Series[]): Record<'color' | 'shape', object> {
  const channel = (range: string[]): object => ({
    field: 'series',
    type: 'nominal',
    title: null,
    scale: { domain: series.map(({ label }) => label), range },
  });
  return { color: channel(series.map(({ colour }) => colour)), shape: channel(series.map(({ shape }) => shape)) };
}

/** Colours and shapes for something other than solvers, such as families. */
export function categoryEncoding(field: string, domain: string[]): Record<'color' | 'shape', object> {
  const channel = (range: string[]): object => ({ field, type: 'nominal', title: null, scale: { domain, range } });
  return { color: channel(OTHER_COLOURS), shape: channel(SHAPES) };
}

/** Logarithmic, so that 1 and 500,000 can both be read. Where a value is 0, it turns linear below 1. */
export function wideRange(field: string, title: string, values: number[]): object {
  const highest = values.reduce((most, value) => Math.max(most, value), 10);
  const hasZero = values.includes(0);
  const decades = Math.ceil(Math.log10(highest));
  const stride = Math.ceil(decades / 7);
  const ticks = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, place) => 10 ** (place * stride));
  const scale = hasZero
    ? { type: 'symlog', domain: [0, 1.5 * highest] }
    : { type: 'log', domain: [0.7 * values.reduce((least, value) => Math.min(least, value), highest), 1.5 * highest] };
  const axis = {
    values: hasZero ? [0, ...ticks] : ticks,
    format: highest < 1e7 && field !== 'clauses' ? ',d' : '~s',
    labelOverlap: true,
    labelFlush: false,
  };
  return { field, type: 'quantitative', title, scale: { ...scale, nice: false }, axis };
}

/** With a margin, so that marks at 0 and 1 stand clear of the frame. */
export function scoreAxis(field: string, title: string): object {
  return {
    field,
    type: 'quantitative',
    title,
    scale: { domain: [-0.03, 1.03], nice: false },
    axis: { values: [0, 0.2, 0.4, 0.6, 0.8, 1] },
  };
}

export function roundScore(score: number): number {
  return Number(score.toFixed(4));
}

/** At most about `most` of the items, evenly spaced, with the first and the last. */
export function thin<Item>(items: Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, place) => place % stride === 0 || place === items.length - 1);
}

export function timeAxis(title: string, earliest: number, latest: number): object {
  const domain = [Math.min(Math.max(earliest, 0.001), latest / 2) / 1.2, latest * 1.2];
  const ticks = [0.001, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5];
  const values = domain[1] / domain[0] > 300 ? ticks : ticks.flatMap((tick) => [tick, 2 * tick, 5 * tick]);
  return {
    field: 'seconds',
    type: 'quantitative',
    title,
    scale: { type: 'log', domain, nice: false },
    axis: { values, format: ',~g', labelFlush: false },
  };
}

export function tooltip(...fields: string[]): object[] {
  return fields.map((field) => ({ field, type: 'nominal' }));
}

export function createFigure(id: string, title: string, subtitle: string[], points: object[], view: object): Figure {
  const config = {
    font: FONT,
    background: 'white',
    view: { stroke: '#ccc' },
    title: { anchor: 'start', fontSize: 15, subtitleFontSize: 11, subtitleColor: '#444', offset: 12 },
    axis: { gridColor: '#eee', labelFontSize: 10, titleFontSize: 11, titleFontWeight: 'normal' },
    header: { labelFontSize: 12, labelFontWeight: 'bold', labelLimit: PANEL.width },
    legend: {
      orient: 'bottom',
      direction: 'horizontal',
      columns: 4,
      labelFontSize: 11,
      labelLimit: 260,
      symbolOpacity: 1,
      symbolSize: 70,
    },
  };
  const head = {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    title: { text: title, subtitle },
    padding: 12,
    config,
  };
  return {
    id,
    title,
    spec: { ...head, ...view, data: { name: 'points' }, datasets: { points } } as unknown as TopLevelSpec,
  };
}
