import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { finalCost } from '../../harness/experiment/record.ts';
import { isCertified } from './certificates.ts';
import { type Dataset, isGenerated, type Row } from './dataset.ts';

/** An instance that is not solved counts as so many times the limit. */
export const PENALTY = 2;

/** An instance's family, as it is shown. */
export function familyOf(instance: InstanceInfo): string {
  return instance.family && isGenerated(instance)
    ? instance.family.toUpperCase()
    : instance.family || /^(.+)\//.exec(instance.name)?.[1] || 'files';
}

/** Where every weight is 1, no answer can count as every clause violated. */
export function costOrClauses({ cost, instance }: Row): number {
  return Number(cost ?? instance.clauses);
}

/** Per instance, the lowest of its given best known cost and all costs in the data. */
export function bestCosts({ instances, rows, isPublished, best: given }: Dataset): Map<InstanceInfo, bigint> {
  if (given) return given;
  const best = new Map<InstanceInfo, bigint>();
  for (const instance of instances)
    if (instance.bestKnown !== undefined) best.set(instance, BigInt(instance.bestKnown));
  // Published costs were not verified, and some lie below the optimum.
  for (const { instance, cost } of isPublished ? [] : rows) {
    if (cost !== undefined && cost < (best.get(instance) ?? Infinity)) best.set(instance, cost);
  }
  return best;
}

/** The MaxSAT Evaluation's score of one answer. */
export function anytimeScore(cost: bigint | undefined, best: bigint | undefined): number {
  return cost === undefined || best === undefined ? 0 : Math.min(1, Number(1n + best) / Number(1n + cost));
}

/** Scores each result against the dataset's best costs. */
export function scorerOf(dataset: Dataset): (row: Row) => number {
  const best = bestCosts(dataset);
  return ({ cost, instance }) => anytimeScore(cost, best.get(instance));
}

export function countSkipped(rows: Row[]): number {
  return new Set(rows.flatMap(({ record }) => (record?.status === 'skipped' ? record : []))).size;
}

/** Whether the harness had ended the run at a known optimum by this limit, before it had a proof. */
export function isCutShort(row: Row): boolean {
  const { record, cost, needsCertificate } = row;
  // The run was not writing a proof, so no length of time would have certified it.
  if (needsCertificate) return false;
  return record?.stoppedAtOptimum === true && cost === finalCost(record) && proofSeconds(row) === undefined;
}

/** A run's part in PAR-2. */
export function penalisedSeconds(row: Row): number {
  return proofSeconds(row) ?? PENALTY * row.limit;
}

/** When it had solved the instance, as the exact ranking counts that. */
export function proofSeconds(row: Row): number | undefined {
  return row.needsCertificate && !isCertified(row) ? undefined : claimSeconds(row);
}

/** When the solver had claimed the optimum or unsatisfiability, if that was within the limit and nothing refutes it, casts doubt on it or rejects its proof. */
export function claimSeconds({ record, cost, status, limit, refutation, doubt }: Row): number | undefined {
  if (!record || refutation || doubt || (record.proof?.verdict === 'rejected' && cost !== 0n)) return undefined;
  const foundSeconds = record.trace.at(-1)?.[0] ?? 0;
  // A model of cost 0 is its own proof, and the harness does not wait to hear it said.
  if (cost === 0n && record.stoppedAtOptimum) return foundSeconds;
  const isClaimed =
    status === 'unsatisfiable' ||
    (record.claim === 'OPTIMUM FOUND' && cost === finalCost(record) && cost !== undefined);
  const seconds = record.claimSeconds ?? Infinity;
  return isClaimed && seconds <= limit ? Math.min(Math.max(seconds, foundSeconds), limit) : undefined;
}
