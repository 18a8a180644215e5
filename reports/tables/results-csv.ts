import { byName } from '../../harness/experiment/look-up.ts';
import { wasStoppedAtOptimum } from '../../harness/experiment/record.ts';
import { describeDevice } from '../../solvers/runtime/process/launcher.ts';
import { isCertified } from '../data/certificates.ts';
import type { Dataset, Row } from '../data/dataset.ts';
import { claimSeconds } from '../data/measures.ts';
import { formatLines } from '../formats/csv.ts';
import { type Cell, numberCell } from '../formats/table.ts';
import { listStatistics, parameterCell } from './study.ts';

/** The cells of a row take far more memory than its text. */
const ROWS_AT_ONCE = 200;

// Programs read this file: columns may be added at the end, and never moved or renamed.
const COLUMNS: Record<string, (row: Row) => Cell> = {
  instance: ({ instance }) => instance.name,
  family: ({ instance }) => instance.family ?? '',
  index: ({ instance }) => numberCell(instance.index),
  solver: ({ solver }) => solver,
  seed: ({ seed }) => numberCell(seed),
  limit_s: ({ limit }) => numberCell(limit),
  cost: ({ cost }) => numberCell(cost),
  status: ({ status }) => status,
  variables: ({ instance }) => numberCell(instance.variables),
  clauses: ({ instance }) => numberCell(instance.clauses),
  best_known: ({ instance }) => numberCell(instance.bestKnown),
  found_at_s: ({ record, cost }) => numberCell(record?.trace.find((point) => point[1] === String(cost))?.[0]),
  wall_s: ({ record }) => numberCell(record?.wallSeconds),
  cpu_s: ({ record }) => numberCell(record?.cpuSeconds),
  peak_memory_mb: ({ record }) => numberCell(record?.peakMemoryMb),
  device: ({ record }) => (record?.device ? describeDevice(record.device) : ''),
  detail: ({ record, status }) => (status === record?.status && record.detail) || '',
  clock: ({ record }) => (record?.clockRate ? 'paper' : 'wall'),
  clock_rate: ({ record }) => numberCell(record?.clockRate),
  hint: ({ record, status }) => (status === record?.status && record.hint) || '',
  disturbed: ({ record }) => record?.disturbed ?? '',
  claim: ({ record }) => record?.claim ?? '',
  refuted: ({ refutation }) => refutation ?? '',
  doubted: ({ doubt }) => doubt ?? '',
  proof_s: (row) => numberCell(claimSeconds(row)),
  stopped_at_optimum: ({ record }) => (record && wasStoppedAtOptimum(record) ? 'yes' : ''),
  certified: (row) => (isCertified(row) ? 'yes' : ''),
  proof_verdict: ({ record }) => record?.proof?.verdict ?? '',
  proof_detail: ({ record }) => record?.proof?.detail ?? '',
  proof_lower_bound: ({ record }) => record?.proof?.lowerBound ?? '',
  proof_bytes: ({ record }) => numberCell(record?.proof?.bytes),
  proof_check_s: ({ record }) => numberCell(record?.proof?.checkSeconds),
};

export function formatResults(dataset: Dataset): string {
  const columns = new Map(Object.entries(COLUMNS));
  const add = (kind: string, name: string, cellOf: (row: Row) => Cell): void => {
    columns.set(columns.has(name) ? `${kind}_${name}` : name, cellOf);
  };
  const { heldOut, solvers, rows } = dataset;
  const solverOf = byName(solvers);
  if (heldOut)
    add('study', 'side', ({ instance }) => (heldOut.includes(instance.family ?? '') ? 'held-out' : 'tuning'));
  for (const key of new Set(solvers.flatMap(({ setting }) => Object.keys(setting?.parameters ?? {}))))
    add('grid', key, ({ solver }) => parameterCell(solverOf(solver), key));
  for (const name of listStatistics(dataset))
    add('collect', name, ({ record }) => numberCell(record?.statistics?.[name]));
  const cellsOf = [...columns.values()];
  const parts = [formatLines([[...columns.keys()]])];
  for (let first = 0; first < rows.length; first += ROWS_AT_ONCE) {
    const batch = rows.slice(first, first + ROWS_AT_ONCE);
    parts.push(formatLines(batch.map((row) => cellsOf.map((cellOf) => cellOf(row)))));
  }
  return parts.join('');
}
