// A study's settings: each one's result, each parameter's effect, and the picks on both sides.

import { groupsOf } from '../../harness/experiment/look-up.ts';
import { parameterOf } from '../data/dataset.ts';
import type { LabelledSolver } from '../data/labels.ts';
import { keyToMarks, listSigns } from '../data/marks.ts';
import { familyOf } from '../data/measures.ts';
import { COUNT, declare, type Exhibit, type Field, P_VALUE, SCORE, SECONDS } from '../formats/exhibit.ts';
import type { RunFilter, Value } from '../formats/table.ts';
import { compareNaturally, listInWords } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { decisiveMeasure, type Grid, measureGaps, type Performance, type Study } from '../ranking/study.ts';
import { mean } from '../statistics/basics.ts';
import { SIGNIFICANCE } from '../statistics/inference.ts';
import { intervalFields, solverCell } from './columns.ts';

export function settingTable({ study: conduct }: Findings): Exhibit | undefined {
  const study = conduct();
  if (!study) return undefined;
  const measure = decisiveMeasure(study);
  const parameters = [...new Set(study.grids.flatMap((grid) => grid.parameters))];
  const items = study.grids.flatMap((grid) => {
    const gaps = measureGaps(study, grid);
    const sign = measure.better === 'lower' ? 1 : -1;
    return listResults(study, grid)
      .map((result) => ({ ...result, grid, gap: gaps.get(result.solver), isPick: result.solver === grid.pick }))
      .sort((one, other) => Number(other.isPick) - Number(one.isPick) || sign * (one.value - other.value));
  });
  type Item = (typeof items)[number];
  const runs = ({ solver }: Item): RunFilter => ({ solver: solver.name });
  const hasGaps = items.some(({ gap }) => gap);
  return declare<Item>({
    id: 'grid',
    title: `Each setting${describeSide(study)}`,
    caption: hasGaps ? `A setting whose p is above ${SIGNIFICANCE} cannot be told from the pick.` : undefined,
    note: keyToMarks(items.flatMap(({ rows }) => rows)),
    hint: study.heldOut ? undefined : '"holdOut" keeps some families apart, to judge the pick fairly.',
    keyColumns: 1 + Math.min(parameters.length, 3),
    items,
    columns: [
      {
        name: 'grid',
        label: 'Solver',
        of: ({ grid, rows }) => ({ text: grid.name + listSigns(rows).join(''), value: grid.name }),
      },
      { name: 'solver', of: ({ solver }) => solver.name },
      ...parameters.map(
        (key): Field<Item> => ({ name: `grid_${key}`, label: key, of: ({ solver }) => parameterOf(solver, key) }),
      ),
      { name: 'score', label: study.isByProofs ? undefined : 'Score', measure: SCORE, of: ({ score }) => score, runs },
      { name: 'par2_s', label: study.isByProofs ? 'PAR-2' : undefined, measure: SECONDS, of: ({ par2 }) => par2, runs },
      { name: 'runs', label: 'Runs', measure: COUNT, of: ({ rows }) => rows.length },
      { name: 'picked', of: ({ isPick }) => (isPick ? 'yes' : 'no') },
      {
        name: 'behind',
        label: 'Behind the pick',
        measure,
        of: ({ gap, isPick }) => (isPick ? { text: 'picked' } : gap?.margin.mean),
      },
      ...intervalFields(measure, ({ gap }: Item) => gap?.margin),
      { name: 'p', label: 'p', measure: P_VALUE, of: ({ gap }) => gap?.p },
    ],
  });
}

export function sidesTable({ study: conduct }: Findings): Exhibit | undefined {
  const study = conduct();
  if (!study?.heldOut) return undefined;
  const { tuning, heldOut, isByProofs, judged } = study;
  const toField = (
    name: string,
    label: string,
    side: Study['tuning'],
    key: 'score' | 'par2',
  ): Field<LabelledSolver> => ({
    name,
    label: isByProofs === (key === 'par2') ? label : undefined,
    measure: key === 'par2' ? SECONDS : SCORE,
    of: (solver) => side.get(solver)?.[key] ?? { text: 'n/a' },
    runs: (solver) => side.has(solver) && { solver: solver.name },
  });
  return declare({
    id: 'held-out',
    title: `The ${decisiveMeasure(study).name} on the tuning side and on the held-out side`,
    caption:
      judged.instances.length > 0
        ? `Held out: ${listInWords([...new Set(judged.instances.map(familyOf))])}.`
        : undefined,
    hint: 'One side may be harder, as a solver with no grid shows. If a pick falls further than that, tuning flattered it.',
    items: judged.solvers,
    columns: [
      { name: 'solver', label: 'Solver', of: (solver) => solverCell(solver) },
      toField('tuning_score', 'Tuning', tuning, 'score'),
      toField('held_out_score', 'Held out', heldOut, 'score'),
      toField('tuning_par2_s', 'Tuning', tuning, 'par2'),
      toField('held_out_par2_s', 'Held out', heldOut, 'par2'),
    ],
  });
}

/** A heat map for each grid of two parameters, and for the others their effects. */
export function gridFigures({ study: conduct }: Findings): Exhibit[] {
  const study = conduct();
  if (!study) return [];
  return study.grids.flatMap((grid, place) => {
    const draw = grid.parameters.length === 2 ? drawHeatMap : drawEffects;
    return (listResults(study, grid).length > 1 && draw(study, grid, numbered('grid', place))) || [];
  });
}

/** For the grids whose first figure is a heat map. */
export function effectFigures({ study: conduct }: Findings): Exhibit[] {
  const study = conduct();
  const grids = study?.grids.filter(({ parameters }) => parameters.length === 2) ?? [];
  return grids.flatMap((grid, place) => (study && drawEffects(study, grid, numbered('effects', place))) ?? []);
}

function drawHeatMap(study: Study, grid: Grid, id: string): Exhibit | undefined {
  const measure = decisiveMeasure(study);
  const [across, down] = grid.parameters;
  const results = listResults(study, grid);
  return declare({
    id,
    title: `The ${measure.name} of each setting of ${grid.name}${describeSide(study)}`,
    caption: 'Darker is better, and the pick is framed.',
    note: keyToMarks(results.flatMap(({ rows }) => rows)),
    items: results.sort(
      (one, other) => byValue(one.solver, other.solver, down) || byValue(one.solver, other.solver, across),
    ),
    columns: [
      {
        name: 'solver',
        label: 'Setting',
        of: ({ solver }) => solverCell(solver),
        runs: ({ solver }) => ({ solver: solver.name }),
      },
      { name: `grid_${across}`, of: ({ solver }) => parameterCell(solver, across) },
      { name: `grid_${down}`, of: ({ solver }) => parameterCell(solver, down) },
      {
        name: 'mean',
        label: 'Mean',
        measure,
        of: ({ solver, value }) => ({ text: measure.format(value), value, isBest: solver === grid.pick }),
      },
    ],
    chart: {
      kind: 'cells',
      x: { column: `grid_${across}`, title: across, scale: 'names' },
      y: { column: `grid_${down}`, title: down, scale: 'names' },
      colour: 'mean',
    },
  });
}

function drawEffects(study: Study, grid: Grid, id: string): Exhibit | undefined {
  const measure = decisiveMeasure(study);
  const results = listResults(study, grid);
  const isAlone = grid.parameters.length === 1;
  const bestOf = (values: number[]): number => (measure.better === 'lower' ? Math.min : Math.max)(...values);
  const items = grid.parameters.flatMap((key) => {
    const inOrder = results.toSorted((one, other) => byValue(one.solver, other.solver, key));
    return groupsOf(inOrder, ({ solver }) => parameterOf(solver, key)).flatMap((own) => {
      const values = own.map(({ value }) => value);
      const { solver } = own[values.indexOf(bestOf(values))];
      const best = { key, solver, of: 'the best setting', value: bestOf(values), place: 3 };
      return isAlone ? [best] : [best, { key, solver, of: 'the mean of the settings', value: mean(values), place: 0 }];
    });
  });
  return declare({
    id,
    title: `The ${measure.name} of ${grid.name} at each value of ${isAlone ? grid.parameters[0] : 'each parameter'}${describeSide(study)}`,
    note: keyToMarks(results.flatMap(({ rows }) => rows)),
    items,
    columns: [
      { name: 'parameter', label: 'Parameter', of: ({ key }) => key },
      { name: 'value', label: 'Value', of: ({ solver, key }) => parameterCell(solver, key) },
      { name: 'of', label: 'Of', of: ({ of, place }) => ({ text: of, value: of, look: { place } }) },
      {
        name: 'mean',
        label: 'Mean',
        measure,
        of: ({ value }) => value,
        runs: ({ solver, place }) => place > 0 && { solver: solver.name },
      },
    ],
    chart: {
      kind: 'lines',
      x: { column: 'value', title: isAlone ? grid.parameters[0] : '', scale: 'names', isFree: !isAlone },
      y: { column: 'mean', title: measure.name, scale: 'linear' },
      colour: 'of',
      panels: isAlone ? undefined : ['parameter'],
    },
  });
}

function listResults(study: Study, { settings }: Grid): (Performance & { solver: LabelledSolver; value: number })[] {
  return settings.flatMap((solver) => {
    const performance = study.tuning.get(solver);
    return performance ? { ...performance, solver, value: decisiveMeasure(study).of(performance) } : [];
  });
}

function parameterCell(solver: LabelledSolver, key: string): Value {
  const value = parameterOf(solver, key);
  return { text: String(value) || 'none', value };
}

/** Numbers ascending, and words in their order. */
function byValue(one: LabelledSolver, other: LabelledSolver, key: string): number {
  const [first, second] = [one, other].map((solver) => String(parameterOf(solver, key)));
  return Number(first) - Number(second) || compareNaturally(first, second);
}

function describeSide({ heldOut }: Study): string {
  return heldOut ? ' on the tuning side' : '';
}

function numbered(id: string, place: number): string {
  return place === 0 ? id : `${id}-${place + 1}`;
}
