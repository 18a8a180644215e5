import type { KernelValue } from '../runtime/wasm/load.ts';

/** What assembly/kernel.ts exports. Its literal 2v is variable v, from 0, and 2v + 1 its negation. */
export interface SatExports {
  growTo(variableCount: number): void;
  reserveInput(length: number): void;
  addClauses(length: number): void;
  assumeInput(count: number): void;
  search(conflictLimit: number, tickLimit: number, decides: boolean): number;
  backtrack(level: number): void;
  reserveTerms(count: number): void;
  indexTerms(): void;
  setBound(isOn: boolean, limit: bigint): void;
  indexSequence(): void;
  clearActivities(): void;
  followGuide(isOn: boolean): void;
  prepareRepairs(): void;
  setRepairing(isOn: boolean): void;
  isPrecious: KernelValue;
  input: KernelValue;
  values: KernelValue;
  trail: KernelValue;
  trailSize: KernelValue;
  level: KernelValue;
  levelEnds: KernelValue;
  found: KernelValue;
  foundSize: KernelValue;
  terms: KernelValue;
  termWeights: KernelValue;
  sequence: KernelValue;
  guide: KernelValue;
  saved: KernelValue;
  conflicts: KernelValue;
  ticks: { readonly value: bigint };
}

export function toInternal(literal: number): number {
  return literal > 0 ? 2 * literal - 2 : -2 * literal - 1;
}

export function toDimacs(literal: number): number {
  return literal & 1 ? -(literal >> 1) - 1 : (literal >> 1) + 1;
}
