// How runs improved: their mean score, the costs on the largest instances, and a single run.

import { sort } from 'd3-array';
import { lastLimitOf } from '../../harness/experiment/clock.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { groupsOf, indexBy, thin } from '../../harness/experiment/look-up.ts';
import type { TracePoint } from '../../harness/experiment/record.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Dataset, isGenerated, type Row } from '../data/dataset.ts';
import type { LabelledSolver } from '../data/labels.ts';
import { keyToMarks } from '../data/marks.ts';
import { anytimeScore, bestCosts, scorerOf } from '../data/measures.ts';
import { MOST_SERIES } from '../figures/spec.ts';
import { type Axis, type Chart, COUNT, declare, type Exhibit, type Head, SCORE, SECONDS } from '../formats/exhibit.ts';
import { numberCell, type Value } from '../formats/table.ts';
import { joinSentences } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { mean } from '../statistics/basics.ts';
import { INSTANCE_TO_RUN, SOLVER, solverCell } from './columns.ts';

const MOST_PANELS = 6;
const MOST_POINTS = 200;
const TIME_STEPS = 60;

/** A solver's runs to the longest limit. */
export interface Curves {
  solver: Value;
  rows: Row[];
}

/** The mean score that each solver would have had, had it been stopped at each time. */
export function scoreOverTime({ comparable }: Findings): Exhibit | undefined {
  const dataset = comparable();
  const all = listCurves(dataset);
  const curves = all.slice(0, MOST_SERIES);
  const traces = curves.flatMap(({ rows }) => rows.map(withClaims));
  if (!traces.some(({ length }) => length > 1)) return undefined;
  const last = traces.reduce((latest, trace) => Math.max(latest, trace.at(-1)?.[0] ?? 0), lastLimit(dataset));
  const first = Math.max(
    traces.reduce((earliest, trace) => Math.min(earliest, trace[0]?.[0] ?? last), last / 2),
    0.001,
  );
  const times = Array.from({ length: TIME_STEPS + 1 }, (_, step) => last * (first / last) ** (1 - step / TIME_STEPS));
  return declare({
    id: 'score-over-time',
    title: 'Mean score over time',
    note: joinSentences(dataset.omissions, noteMoreSeries(all), keyToCurves(curves)),
    items: curves.flatMap(({ solver, rows }) =>
      meanScoresAt(times, rows, bestCosts(dataset)).map((score, step) => ({ solver, score, seconds: times[step] })),
    ),
    columns: [
      { ...SOLVER, runs: ({ solver }) => ({ solver: String(solver.value) }) },
      { name: 'seconds', label: 'Time', measure: SECONDS, of: ({ seconds }) => Number(seconds.toPrecision(4)) },
      { name: 'score', label: 'Score', measure: SCORE, of: ({ score }) => score },
    ],
    chart: {
      kind: 'lines',
      x: secondsAxis(curves[0].rows[0]),
      y: { column: 'score', title: 'mean score', scale: 'score' },
      colour: 'solver',
    },
  });
}

/** On the largest instance of each generated family, and on the largest files. */
export function costOverTime({ comparable }: Findings): Exhibit | undefined {
  const dataset = comparable();
  const [seed] = dataset.seeds;
  const all = listCurves(dataset);
  const curves = all
    .slice(0, MOST_SERIES)
    .map(({ solver, rows }) => ({ solver, rows: rows.filter((row) => row.seed === seed) }));
  const moving = curves.flatMap(({ rows }) =>
    rows.filter((row) => withClaims(row).length > (isGenerated(row.instance) ? 0 : 1)),
  );
  const shown = listLargest(moving);
  const runs = shown.flatMap((instance) =>
    curves.map(({ solver, rows }) => ({ solver, rows: rows.filter((row) => row.instance === instance) })),
  );
  return drawCosts(runs, ['instance'], {
    id: 'cost-over-time',
    title: 'Cost over time on the largest instances',
    caption: `The runs have seed ${seed}, and one with no answer has no line.`,
    note: joinSentences(noteMoreSeries(all), keyToCurves(curves)),
  });
}

/** One for each generated family, and the largest files. */
export function listLargest(rows: Row[]): InstanceInfo[] {
  const largestFirst = sort(new Set(rows.map(({ instance }) => instance)), ({ clauses }) => -clauses);
  const groups = groupsOf(largestFirst, (one) => (isGenerated(one) ? one.family : one));
  return groups.slice(0, MOST_PANELS).map(([largest]) => largest);
}

export function traceOfRun(solver: LabelledSolver, row: Row): Exhibit | undefined {
  const curves = [toCurves(solver, [row])];
  const title = `The cost of ${solver.label} on ${row.instance.name} over time, with seed ${row.seed}`;
  return drawCosts(curves, undefined, { id: 'trace', title, note: keyToCurves(curves) });
}

function drawCosts(curves: Curves[], panels: Chart['panels'], head: Head): Exhibit | undefined {
  const items = curves.flatMap(({ solver, rows }) =>
    rows.flatMap((row) => {
      const trace = thin(withClaims(row), MOST_POINTS);
      const last = trace.at(-1);
      if (last && last[0] < row.limit) trace.push([row.limit, last[1]]);
      return trace.map(([seconds, cost]) => ({ solver, row, seconds, cost }));
    }),
  );
  if (items.length === 0) return undefined;
  const isFree = panels && !items.every(({ row }) => isGenerated(row.instance));
  return declare({
    ...head,
    items,
    columns: [
      SOLVER,
      INSTANCE_TO_RUN,
      { name: 'seconds', label: 'Time', measure: SECONDS, of: ({ seconds }) => Math.max(seconds, 0.001) },
      { name: 'cost', label: 'Cost', measure: COUNT, of: ({ cost }) => numberCell(cost) },
    ],
    chart: {
      kind: 'steps',
      x: secondsAxis(items[0].row),
      y: { column: 'cost', title: 'cost', scale: 'log', isFree },
      colour: 'solver',
      panels,
    },
  });
}

/** In the experiment's order, or the best first where a figure cannot show them all. */
export function listCurves(dataset: Dataset): Curves[] {
  const rowsOf = indexBy(dataset.rows, ({ solver, limit }) => [solver, limit]);
  const curves = dataset.solvers.flatMap((solver) => {
    const rows = rowsOf(solver.name, lastLimitOf(solver, dataset));
    return rows.length > 0 ? toCurves(solver, rows) : [];
  });
  if (curves.length <= MOST_SERIES) return curves;
  const scoreOf = scorerOf(dataset);
  return sort(curves, ({ rows }) => -mean(rows.map(scoreOf)));
}

function toCurves(solver: LabelledSolver, rows: Row[]): Curves {
  const isClaimed = rows.some(({ cost, record }) => cost !== undefined && record?.claimedTrace);
  const look = { place: solver.place, stroke: isClaimed ? ('dashed' as const) : undefined };
  return { solver: { ...solverCell(solver, rows), look }, rows };
}

export function keyToCurves(curves: Curves[]): string {
  return joinSentences(
    curves.some(({ solver }) => solver.look?.stroke) &&
      'A dashed line follows costs that the solver claimed before it printed a model.',
    keyToMarks(curves.flatMap(({ rows }) => rows)),
  );
}

export function noteMoreSeries({ length }: unknown[]): string {
  return length > MOST_SERIES ? `These are the best ${MOST_SERIES} of ${length} solvers.` : '';
}

export function secondsAxis({ record, limit }: Row): Axis {
  return {
    column: 'seconds',
    title: record?.clockRate ? "seconds on the paper's clock" : 'seconds',
    scale: 'log',
    upTo: limit,
  };
}

/** The verified trace up to the row's limit, with the claims that led up to it. A claim below the verified cost is not drawn. */
export function withClaims({ record, cost }: Row): TracePoint[] {
  if (!record || cost === undefined) return [];
  const { trace, claimedTrace } = record;
  const digits = String(cost);
  if (!claimedTrace) return trace.slice(0, trace.findLastIndex((point) => point[1] === digits) + 1);
  const falling: TracePoint[] = [];
  for (const point of [...claimedTrace, ...trace].sort(([early], [late]) => early - late)) {
    const previous = falling.at(-1);
    if (BigInt(point[1]) >= cost && (!previous || BigInt(point[1]) < BigInt(previous[1]))) falling.push(point);
  }
  return falling;
}

/** The times rise, so each trace is walked once, and a cost is scored only when it changes. */
function meanScoresAt(times: number[], rows: Row[], best: Map<InstanceInfo, bigint>): number[] {
  const totals = new Float64Array(times.length);
  for (const row of rows) {
    const trace = withClaims(row);
    let reached = 0;
    let score = 0;
    for (const [step, time] of times.entries()) {
      const before = reached;
      while (reached < trace.length && trace[reached][0] <= time) reached++;
      if (reached > before) score = anytimeScore(BigInt(trace[reached - 1][1]), best.get(row.instance));
      totals[step] += score;
    }
  }
  return Array.from(totals, (total) => total / rows.length);
}
