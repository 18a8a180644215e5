import { limitsOf } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Dataset, type LabelledSolver, listRecords } from '../data/dataset.ts';
import { groupOf } from '../data/measures.ts';
import { type Cell, NOT_MEASURED, numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { formatScore, formatSeconds, joinSentences, listInWords } from '../formats/text.ts';
import { describePaperClock } from '../paper/replay.ts';
import type { Performance, Study } from '../ranking/study.ts';
import { mean } from '../statistics/basics.ts';
import { linkToRuns } from './cells.ts';

/** Every setting of every grid, the best of each first. */
export function gridTable({ grids, tuning, isByProofs, judged }: Study): Table | undefined {
  const parameters = [...new Set(grids.flatMap((grid) => grid.parameters))];
  const lines = grids.flatMap(({ name, settings, pick }) =>
    settings
      .flatMap((solver) =>
        tuning.has(solver) ? { name, solver, isPick: solver === pick, ...(tuning.get(solver) as Performance) } : [],
      )
      .sort(
        (one, other) =>
          Number(other.isPick) - Number(one.isPick) || (isByProofs ? one.par2 - other.par2 : other.score - one.score),
      ),
  );
  if (lines.length === 0) return undefined;
  const valuesOf = (solver: LabelledSolver): Cell[] => parameters.map((key) => parameterCell(solver, key));
  return {
    id: 'grid',
    title: `Each setting${judged.heldOut ? ' on the tuning side' : ''}`,
    note: joinSentences(describeMeasure(isByProofs), describePaperClock(lines.map(({ solver }) => solver))),
    columns: [
      ...textColumns('Solver', ...parameters),
      ...numberColumns(isByProofs ? 'PAR-2' : 'Score', 'Runs'),
      ...textColumns('Picked'),
    ],
    rows: lines.map((line) => [
      ...[line.name, ...valuesOf(line.solver), linkToRuns(measureCell(line, isByProofs), { solver: line.solver.name })],
      ...[numberCell(line.runCount), line.isPick ? 'yes' : ''],
    ]),
    plain: {
      columns: ['grid', 'solver', 'score', 'par2_s', 'runs', 'picked', ...parameters.map((key) => `grid_${key}`)],
      rows: lines.map(({ name, solver, score, par2, runCount, isPick }) => [
        ...[name, solver.name, ...[score, par2, runCount].map(numberCell), isPick ? 'yes' : 'no', ...valuesOf(solver)],
      ]),
    },
  };
}

/** Each judged solver on both sides. */
export function sidesTable({ tuning, heldOut, isByProofs, judged }: Study): Table | undefined {
  if (!heldOut) return undefined;
  const lines = judged.solvers.map((solver) => ({ solver, sides: [tuning.get(solver), heldOut.get(solver)] }));
  return {
    id: 'held-out',
    title: `${isByProofs ? 'PAR-2' : 'Score'} on the tuning side and on the held-out side`,
    note: joinSentences(
      judged.instances.length > 0 && `Held out: ${listInWords([...new Set(judged.instances.map(groupOf))])}.`,
      'One side may be harder than the other, as a solver with no grid shows. If a picked setting falls further than that, tuning flattered it.',
    ),
    columns: [...textColumns('Solver'), ...numberColumns('Tuning', 'Held out')],
    rows: lines.map(({ solver, sides }) => [solver.label, ...sides.map((side) => measureCell(side, isByProofs))]),
    plain: {
      columns: ['solver', 'tuning_score', 'held_out_score', 'tuning_par2_s', 'held_out_par2_s'],
      rows: lines.map(({ solver, sides }) => [
        solver.name,
        ...[...sides.map((side) => side?.score), ...sides.map((side) => side?.par2)].map(numberCell),
      ]),
    },
  };
}

/** The means of the values that solvers print of themselves. Undefined if none was asked for. */
export function statisticsTable(dataset: Dataset): Table | undefined {
  const names = listStatistics(dataset);
  // All settings of a grid ran there, so their means can be compared.
  const rows = dataset.rows.filter(({ instance }) => !dataset.heldOut?.includes(instance.family ?? ''));
  const recordsOf = groupBy(listRecords({ ...dataset, rows }), ({ solver }) => solver);
  const lines = dataset.solvers.flatMap((solver) => {
    const limit = lastLimit({ limits: limitsOf(solver, dataset) });
    const runs =
      recordsOf
        .get(solver.name)
        ?.filter((record) => record.wallSeconds !== undefined && record.limits.includes(limit)) ?? [];
    const values = names.map((name) => runs.flatMap(({ statistics }) => statistics?.[name] ?? []));
    return solver.collect || values.some(({ length }) => length > 0) ? { solver, runCount: runs.length, values } : [];
  });
  if (names.length === 0 || lines.length === 0) return undefined;
  const meanCell = (values: number[], runCount: number): Cell => {
    if (values.length === 0) return NOT_MEASURED;
    const value = mean(values);
    const text = Math.abs(value) < 1000 ? String(Number(value.toPrecision(4))) : value.toFixed(0);
    return { text: values.length < runCount ? `${text} (${values.length})` : text, value };
  };
  return {
    id: 'statistics',
    title: `The solvers' own statistics${dataset.heldOut ? ', on the tuning side' : ''}`,
    note: 'Means over whole runs, as each solver printed them. None is checked. If only some runs printed a value, their number is in brackets.',
    columns: [...textColumns('Solver'), ...numberColumns('Runs', ...names)],
    rows: lines.map(({ solver, runCount, values }) => [
      solver.label,
      numberCell(runCount),
      ...values.map((own) => meanCell(own, runCount)),
    ]),
    plain: {
      columns: ['solver', 'statistic', 'mean', 'runs_with_it', 'runs'],
      rows: lines.flatMap(({ solver, runCount, values }) =>
        values.flatMap((own, place) =>
          own.length > 0 ? [[solver.name, names[place], ...[mean(own), own.length, runCount].map(numberCell)]] : [],
        ),
      ),
    },
  };
}

export function listStatistics({ solvers, rows }: Dataset): string[] {
  const collected = rows.flatMap(({ record }) => (record?.statistics ? Object.keys(record.statistics) : []));
  return [...new Set([...solvers.flatMap(({ collect = {} }) => Object.keys(collect)), ...collected])];
}

export function parameterCell({ setting }: LabelledSolver, key: string): Cell {
  const value = setting && Object.hasOwn(setting.parameters, key) ? setting.parameters[key] : '';
  return typeof value === 'number' ? numberCell(value) : [value].flat().join('+');
}

export function describeMeasure(isByProofs: boolean): string {
  return isByProofs
    ? 'PAR-2 is the mean seconds to a proof, with twice the limit for none. Lower is better.'
    : 'The score is the mean of (1 + best) / (1 + cost) at the longest limit. Higher is better.';
}

export function measureCell(performance: Performance | undefined, isByProofs: boolean): Cell {
  if (!performance) return NOT_MEASURED;
  const { score, par2 } = performance;
  return isByProofs ? { text: formatSeconds(par2), value: par2 } : { text: formatScore(score), value: score };
}
