import type { Formula, Model } from '../../formula/formula.ts';
import type { Search } from '../search/search.ts';

export const ADAM = { beta1: 0.9, beta2: 0.999, epsilon: 1e-8 } as const;

/** The state of Algorithm 1 at its current point. */
export interface Snapshot {
  point: Float32Array;
  gradient: Float32Array;
  cost: number;
}

/** An engine for Algorithm 1. Snapshots let the engines be checked against each other. */
export interface Descent extends Search {
  snapshot(): Snapshot | Promise<Snapshot>;
}

/** Algorithm 1 proves nothing but that empty clauses stay violated. */
export function countEmptyClauses({ starts, clauseCount }: Formula): bigint {
  let count = 0n;
  for (let clause = 0; clause < clauseCount; clause++) if (starts[clause] === starts[clause + 1]) count++;
  return count;
}

export function roundPoint(point: ArrayLike<number>): Model {
  return Uint8Array.from(point, (x) => (x > 0 ? 1 : 0));
}
