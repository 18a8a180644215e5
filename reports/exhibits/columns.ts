// The columns and cells that many exhibits share.

import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Comparable } from '../data/comparable.ts';
import type { Dataset, Row } from '../data/dataset.ts';
import type { LabelledSolver } from '../data/labels.ts';
import { keyToMarks, listSigns } from '../data/marks.ts';
import { familyOf } from '../data/measures.ts';
import type { Field, Measure } from '../formats/exhibit.ts';
import { COUNT } from '../formats/exhibit.ts';
import { limitCell, numberCell, type RunFilter, type Value } from '../formats/table.ts';
import { formatCount, joinSentences } from '../formats/text.ts';
import type { Entrant } from '../ranking/pairs.ts';
import type { Estimate } from '../statistics/basics.ts';
import type { Mean } from '../statistics/inference.ts';

export const NO_ANSWER_COUNTS = 'no answer counts as every clause violated';
export const SCORE_IS = 'The score is the mean of (1 + best) / (1 + cost), with 0 for no answer.';

/** A column that is read from a line's run, or from any of the runs that the line sums up. */
type RunField = Field<{ row: Row }>;

export const SOLVER: Field<{ solver: Value }> = { name: 'solver', label: 'Solver', of: ({ solver }) => solver };
export const SOURCE: RunField = { name: 'source', of: ({ row }) => row.source ?? 'this run' };
export const FAMILY: RunField = { name: 'family', label: 'Family', of: ({ row }) => familyCell(row.instance) };
export const INSTANCE: RunField = { name: 'instance', label: 'Instance', of: ({ row }) => row.instance.name };
export const INSTANCE_TO_RUN: RunField = { ...INSTANCE, runs: ({ row }) => runsOf(row) };
export const INSTANCE_TO_SEEDS: RunField = { ...INSTANCE, runs: ({ row }) => seedsOf(row) };
export const CLAUSES: RunField = {
  name: 'clauses',
  label: 'Clauses',
  measure: COUNT,
  of: ({ row }) => row.instance.clauses,
};
export const LIMIT: RunField = { name: 'limit_s', label: 'Limit', of: ({ row }) => limitCell(row.limit) };
export const SEED: RunField = { name: 'seed', label: 'Seed', measure: COUNT, of: ({ row }) => row.seed };
export const COST: RunField = { name: 'cost', label: 'Cost', measure: COUNT, of: ({ row }) => row.cost };
export const STATUS: RunField = { name: 'status', label: 'Status', of: ({ row }) => row.status };

/** What a comparison leaves out, and the key to the marks of its runs. */
export function noteOn({ omissions, rows }: Pick<Comparable, 'omissions' | 'rows'>): string {
  return joinSentences(omissions, keyToMarks(rows));
}

/** With the marks of the runs that stand under its name. */
export function solverCell({ name, label, place }: LabelledSolver, rows: Row[] = []): Value {
  return { text: label + listSigns(rows).join(''), value: name, look: { place } };
}

export function entrantCell({ solver, rows }: Entrant): Value {
  return solverCell(solver, rows.flat());
}

export function familyCell(instance: InstanceInfo): Value {
  return { text: familyOf(instance), value: instance.family || familyOf(instance) };
}

export function costCell(row: Row | undefined): Value {
  if (!row) return { text: 'not run' };
  const { text, value } = row.cost === undefined ? { text: row.status, value: row.status } : numberCell(row.cost);
  return { text, value, runs: runsOf(row) };
}

export function estimateCell(estimate: Estimate | undefined, { format }: Measure): Value {
  if (!estimate) return { text: 'n/a' };
  const spread = estimate.spread === undefined ? '' : ` ± ${format(estimate.spread)}`;
  return { text: format(estimate.mean) + spread, value: estimate.mean };
}

/** People see a range where runs that were cut short might have added `open` more, and programs no number. */
export function openCountCell(sure: number, open: number): Value {
  return { text: formatCount(sure, open), value: open > 0 ? undefined : sure };
}

/** One column for people, and two for programs. */
export function intervalFields<Item>(measure: Measure, meanOf: (item: Item) => Mean | undefined): Field<Item>[] {
  const cellOf = (item: Item): Value => {
    const interval = meanOf(item)?.interval;
    return { text: interval?.map(measure.format).join(' to ') ?? (meanOf(item) ? 'n/a' : ''), value: interval?.[0] };
  };
  return [
    { name: 'low', label: '95% interval', measure: { format: measure.format }, of: cellOf },
    { name: 'high', of: (item) => meanOf(item)?.interval?.[1] },
  ];
}

export function runsOf({ source, instance, solver, seed, limit }: Row): RunFilter {
  return { source, instance: instance.name, solver, seed, limit };
}

/** The same for every seed. */
export function seedsOf({ source, instance, solver, limit }: Row): RunFilter {
  return { source, instance: instance.name, solver, limit };
}

/** The same for the whole family. */
export function meanRunsOf({ source, instance, solver, limit }: Row): RunFilter {
  return { source, family: familyOf(instance), solver, limit };
}

/** From a solver's name to its cell. */
export function solverCellsOf({ solvers, rows }: Pick<Dataset, 'solvers' | 'rows'>): (name: string) => Value {
  const rowsOf = groupBy(rows, ({ solver }) => solver);
  const cells = new Map(solvers.map((solver) => [solver.name, solverCell(solver, rowsOf.get(solver.name))]));
  return (name) => cells.get(name) ?? { text: name, value: name };
}
