// A grid as a grid: a line for one parameter, a heat map for two, and each parameter's effect for more.
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { LabelledSolver } from '../data/dataset.ts';
import { textOf } from '../formats/table.ts';
import { compareNaturally } from '../formats/text.ts';
import type { Grid, Study } from '../ranking/study.ts';
import { mean } from '../statistics/basics.ts';
import { describeMeasure, parameterCell } from '../tables/study.ts';
import { byLabel, type Figure, foldLabel, PANEL, roundScore, tooltip, WIDE, wrapPanels } from './style.ts';

const CELL = { width: 88, height: 40, mostWithNumbers: 10 };

interface Result {
  solver: LabelledSolver;
  value: number;
}

type Drawing = Pick<Figure, 'notes' | 'points' | 'view' | 'columns'>;

export function gridFigures({ grids, tuning, isByProofs, judged }: Study): Figure[] {
  const measure = isByProofs ? 'PAR-2' : 'score';
  return grids.flatMap((grid, place) => {
    const results = grid.settings.flatMap((solver) => {
      const performance = tuning.get(solver);
      return performance ? { solver, value: roundScore(isByProofs ? performance.par2 : performance.score) } : [];
    });
    if (results.length < 2 || grid.parameters.length === 0) return [];
    const drawing = (grid.parameters.length === 2 ? drawHeatMap : drawEffects)(grid, results, isByProofs);
    const subject =
      grid.parameters.length > 2 ? `Each parameter's effect on the ${measure}` : `The ${measure} of each setting`;
    const title = `${subject} of ${grid.name}${judged.heldOut ? ', on the tuning side' : ''}`;
    return {
      id: place === 0 ? 'grid' : `grid-${place + 1}`,
      title,
      ...drawing,
      notes: [describeMeasure(isByProofs), ...drawing.notes],
    };
  });
}

function drawHeatMap({ parameters, pick }: Grid, results: Result[], isByProofs: boolean): Drawing {
  const [across, down] = parameters.map((key) => listValues(results, key));
  const values = results.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const points = results.map(({ solver, value }) => ({
    ...{ solver: solver.name, across: settingOf(solver, parameters[0]), down: settingOf(solver, parameters[1]) },
    ...{ value, isPicked: solver === pick },
  }));
  const axis = (field: string, title: string, sort: string[], angle: object): object => ({
    ...{ field, type: 'nominal', title, sort },
    axis: { labelExpr: foldLabel('labelLength'), labelOverlap: true, ...angle },
  });
  const hasNumbers = across.length <= CELL.mostWithNumbers;
  const isDark = `datum.value ${isByProofs ? '<' : '>'} ${(low + high) / 2}`;
  const color = {
    field: 'value',
    type: 'quantitative',
    title: null,
    scale: { scheme: 'blues', reverse: isByProofs },
    ...(hasNumbers && { legend: null }),
  };
  const layer = [
    { mark: { type: 'rect', stroke: 'white' }, encoding: { color, tooltip: tooltip('solver', 'value') } },
    {
      transform: [{ filter: 'datum.isPicked' }],
      mark: { type: 'rect', filled: false, stroke: '#D55E00', strokeWidth: 2.5 },
    },
    hasNumbers && {
      mark: 'text',
      encoding: {
        text: { field: 'value', format: isByProofs ? '.2f' : '.3f' },
        color: { condition: { test: isDark, value: 'white' }, value: 'black' },
      },
    },
  ];
  const view = {
    ...{
      width: Math.min(CELL.width * across.length, WIDE.width),
      height: Math.min(CELL.height * down.length, 2 * WIDE.height),
    },
    encoding: {
      x: axis('across', parameters[0], across, { labelAngle: chooseAngle(across, Math.min(13 * across.length, 90)) }),
      y: axis('down', parameters[1], down, {}),
    },
    layer: layer.filter(Boolean),
  };
  return { notes: ['The picked setting is framed.'], points, view };
}

function drawEffects({ parameters }: Grid, results: Result[], isByProofs: boolean): Drawing {
  const summaries = [
    {
      label: 'the best',
      colour: '#0072B2',
      shape: 'circle',
      summarise: (values: number[]) => (isByProofs ? Math.min : Math.max)(...values),
    },
    {
      label: 'the mean',
      colour: '#D55E00',
      shape: 'square',
      summarise: (values: number[]) => roundScore(mean(values)),
    },
  ]
    .slice(0, parameters.length)
    .map((summary) => ({ ...summary, name: summary.label }));
  const isAlone = parameters.length === 1;
  const points = parameters.flatMap((parameter) => {
    const resultsAt = groupBy(results, ({ solver }) => settingOf(solver, parameter));
    return listValues(results, parameter).flatMap((setting, place) =>
      summaries.map(({ label, summarise }) => ({
        ...{ series: label, parameter, setting, place },
        value: summarise((resultsAt.get(setting) ?? []).map(({ value }) => value)),
      })),
    );
  });
  const channel = (field: 'colour' | 'shape'): object => ({
    ...byLabel(summaries, (one) => one[field]),
    ...(isAlone && { legend: null }),
  });
  const encoding = {
    x: {
      field: 'setting',
      type: 'ordinal',
      title: isAlone ? parameters[0] : null,
      sort: { field: 'place' },
      axis: {
        labelAngle: Math.min(...parameters.map((key) => chooseAngle(listValues(results, key), isAlone ? 60 : 24))),
        labelOverlap: true,
      },
    },
    y: {
      field: 'value',
      type: 'quantitative',
      title: isByProofs ? 'PAR-2' : 'score',
      scale: { zero: false, padding: 8 },
    },
    color: channel('colour'),
  };
  const marks = {
    mark: { type: 'point', filled: true, size: 45, opacity: 1 },
    encoding: { shape: channel('shape'), tooltip: tooltip('parameter', 'setting', 'value') },
  };
  const panel = { encoding, layer: [{ mark: 'line' }, marks] };
  if (isAlone) return { notes: [], points, view: { width: 480, height: 240, ...panel } };
  const notes = ['Each point is the best or the mean of all the settings that have that value.'];
  return { notes, points, ...wrapPanels('parameter', parameters, 3, { ...PANEL, ...panel }, { x: 'independent' }) };
}

/** Labels are tilted only if they would not fit side by side on an axis that is so many characters long. */
function chooseAngle(labels: string[], room: number): number {
  return labels.some(({ length }) => (length + 1) * labels.length > room) ? -30 : 0;
}

/** Numbers ascending, and words in their order. */
function listValues(results: Result[], key: string): string[] {
  const values = [...new Set(results.map(({ solver }) => settingOf(solver, key)))];
  return values.sort((one, other) => Number(one) - Number(other) || compareNaturally(one, other));
}

function settingOf(solver: LabelledSolver, key: string): string {
  return textOf(parameterCell(solver, key)) || 'none';
}
