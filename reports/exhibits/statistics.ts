// What solvers print of themselves, for a config's `collect`.

import { sort } from 'd3-array';
import { lastLimitOf } from '../../harness/experiment/clock.ts';
import { groupBy, groupsOf } from '../../harness/experiment/look-up.ts';
import { type Dataset, isHeldOut, listRecords, listStatistics } from '../data/dataset.ts';
import { keyToMarks } from '../data/marks.ts';
import { MOST_SERIES } from '../figures/spec.ts';
import { COUNT, declare, type Exhibit, type Measure, SECONDS } from '../formats/exhibit.ts';
import { joinSentences, listInWords } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { mean } from '../statistics/basics.ts';
import { INSTANCE_TO_RUN, SOLVER, solverCell } from './columns.ts';
import { type Curves, listCurves, listLargest, noteMoreSeries } from './over-time.ts';

const STATISTIC: Measure = {
  format: (value) => (Math.abs(value) < 1000 ? String(Number(value.toPrecision(4))) : value.toFixed(0)),
};

export function statisticsTable({ dataset }: Findings): Exhibit | undefined {
  const names = listStatistics(dataset);
  // All settings of a grid ran on the tuning side, so their means can be compared there.
  const rows = dataset.rows.filter(({ instance }) => names.length > 0 && !isHeldOut(dataset, instance));
  const recordsOf = groupBy(listRecords({ ...dataset, rows }), ({ solver }) => solver);
  const items = dataset.solvers.flatMap((solver) => {
    const limit = lastLimitOf(solver, dataset);
    const runs =
      recordsOf.get(solver.name)?.filter((one) => one.wallSeconds !== undefined && one.limits.includes(limit)) ?? [];
    return names.flatMap((name) => {
      const values = runs.flatMap(({ statistics }) => statistics?.[name] ?? []);
      return values.length > 0 ? { solver: solverCell(solver), name, values, runs: runs.length } : [];
    });
  });
  const silent = names.filter((name) => !items.some((item) => item.name === name));
  return declare({
    id: 'statistics',
    title: `The solvers' own statistics${dataset.heldOut ? ', on the tuning side' : ''}`,
    caption: 'Each is the mean of what the runs printed, and none is checked.',
    note: joinSentences(
      items.some(({ values, runs }) => values.length < runs) &&
        'Where only some runs printed a value, their number is in brackets.',
      silent.length > 0 && `No run printed ${listInWords(silent)}.`,
    ),
    pivot: { across: ['statistic'], value: 'mean' },
    items,
    columns: [
      SOLVER,
      { name: 'statistic', of: ({ name }) => name },
      {
        name: 'mean',
        measure: STATISTIC,
        of: ({ values, runs }) => ({
          text: STATISTIC.format(mean(values)) + (values.length < runs ? ` (${values.length})` : ''),
          value: mean(values),
        }),
      },
      { name: 'runs_with_it', of: ({ values }) => values.length },
      { name: 'runs', label: 'Runs', measure: COUNT, of: ({ runs }) => runs },
    ],
  });
}

/** A figure for each statistic that runs printed many times. */
export function statisticCurves({ dataset }: Findings): Exhibit[] {
  return listStatistics(dataset).flatMap((name, place) => {
    const id = `curve-${/^[a-z][a-z\d_]*$/.test(name) ? name : place + 1}`;
    return drawCurves(dataset, name, id) ?? [];
  });
}

function drawCurves(dataset: Dataset, name: string, id: string): Exhibit | undefined {
  const [seed] = dataset.seeds;
  const rows = dataset.rows.filter((row) => row.seed === seed && Object.hasOwn(row.record?.series ?? {}, name));
  const isPick = ({ solver }: Curves): number => Number(dataset.picks?.includes(String(solver.value)) ?? false);
  const all = sort(listCurves({ ...dataset, rows }), (curve) => -isPick(curve));
  const curves = all.slice(0, MOST_SERIES);
  const runs = curves.flatMap((curve) => curve.rows);
  // In a study or an unfinished experiment, some instances have only a few of the solvers.
  const byInstance = groupsOf(runs, ({ instance }) => instance);
  const most = Math.max(0, ...byInstance.map(({ length }) => length));
  const items = listLargest(byInstance.filter(({ length }) => length === most).flat()).flatMap((instance) =>
    curves.flatMap(({ solver, rows: own }) => {
      const row = own.find((one) => one.instance === instance);
      const solid = { ...solver, look: solver.look && { place: solver.look.place } };
      return (
        row?.record?.series?.[name].map(([value, seconds, step]) => ({ solver: solid, row, value, seconds, step })) ??
        []
      );
    }),
  );
  const across = items.every(({ step }) => step !== undefined) ? 'step' : 'seconds';
  return declare({
    id,
    title: `The ${name} that ${curves.length > 1 ? 'the solvers' : curves[0]?.solver.text} printed, over ${across === 'step' ? 'steps' : 'time'}, on the largest instances`,
    caption: `The runs have seed ${seed}, and these numbers are not checked.`,
    note: joinSentences(noteMoreSeries(all), keyToMarks(runs)),
    items,
    columns: [
      SOLVER,
      INSTANCE_TO_RUN,
      { name: 'step', label: across === 'step' ? 'Step' : undefined, measure: COUNT, of: ({ step }) => step },
      { name: 'seconds', label: 'Time', measure: SECONDS, of: ({ seconds }) => seconds },
      { name: 'value', label: name, measure: STATISTIC, of: ({ value }) => value },
    ],
    chart: {
      kind: 'lines',
      x: { column: across, title: across, scale: 'log' },
      y: { column: 'value', title: name, scale: items.some(({ value }) => value < 0) ? 'linear' : 'log' },
      colour: 'solver',
      panels: ['instance'],
    },
  });
}
