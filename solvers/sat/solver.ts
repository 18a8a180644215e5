import type { Formula, Model } from '../../formula/formula.ts';
import { Kernel, type KernelValue } from '../runtime/wasm/load.ts';
import { type SatExports, toDimacs, toInternal } from './exports.ts';

const OUTCOMES = ['unknown', 'satisfiable', 'unsatisfiable'] as const;
export type SatOutcome = (typeof OUTCOMES)[number];

const INPUT_ROOM = 1 << 16;

/** An incremental SAT solver. Literals are DIMACS's. The same calls give the same answers. */
export class SatSolver {
  variableCount = 0;
  private readonly kernel = new Kernel<SatExports>(new URL('kernel.wasm', import.meta.url));
  private readonly exports = this.kernel.exports;
  /** Clauses wait here until the kernel is next used. */
  private pending = new Int32Array(INPUT_ROOM);
  private pendingLength = 0;
  private inputRoom = 0;

  constructor(variableCount: number) {
    this.variableCount = variableCount;
  }

  /** Work so far, in about one memory access each. */
  get ticks(): number {
    return Number(this.exports.ticks.value);
  }

  get conflicts(): number {
    return this.exports.conflicts.value;
  }

  addVariable(): number {
    return ++this.variableCount;
  }

  /** The literals between two positions, and `extra` too unless it is 0. */
  addClause(literals: ArrayLike<number>, from = 0, to = literals.length, extra = 0): void {
    const size = to - from + (extra === 0 ? 0 : 1);
    if (this.pendingLength + size >= this.pending.length) this.flush();
    if (size >= this.pending.length) this.pending = new Int32Array(2 * size);
    const { pending } = this;
    let at = this.pendingLength;
    pending[at++] = size;
    for (let position = from; position < to; position++) pending[at++] = toInternal(literals[position]);
    if (extra !== 0) pending[at++] = toInternal(extra);
    this.pendingLength = at;
  }

  addHardClauses({ literals, starts, hard, clauseCount }: Formula): void {
    for (let clause = 0; clause < clauseCount; clause++)
      if (hard[clause]) this.addClause(literals, starts[clause], starts[clause + 1]);
  }

  /** Sets what the following searches assume. No literal may come twice. */
  assume(literals: ArrayLike<number>): void {
    this.flush();
    const input = this.input(literals.length);
    for (let place = 0; place < literals.length; place++) input[place] = toInternal(literals[place]);
    this.exports.assumeInput(literals.length);
  }

  /** After `unknown`, another call goes on from where this one stopped. */
  search({ conflicts = Infinity, ticks = Infinity } = {}): SatOutcome {
    this.flush();
    return OUTCOMES[
      this.kernel.allocating(() => this.exports.search(this.conflicts + conflicts, this.ticks + ticks, true))
    ];
  }

  /** After `satisfiable`: the first `length` variables. */
  model(length = this.variableCount): Model {
    const values = this.kernel.view(Int8Array, this.exports.values, 2 * length);
    const model = new Uint8Array(length);
    for (let variable = 0; variable < length; variable++) model[variable] = (values[2 * variable] + 1) >> 1;
    return model;
  }

  /** After `unsatisfiable`: assumptions that cannot all hold. None if the clauses have no model at all. */
  core(): number[] {
    return this.readLiterals(this.exports.found, 0, this.exports.foundSize.value);
  }

  /** What propagation alone makes of a literal, beyond what is fixed. Undefined if that refutes it. */
  implications(literal: number): number[] | undefined {
    this.assume([literal]);
    if (OUTCOMES[this.kernel.allocating(() => this.exports.search(Infinity, Infinity, false))] === 'unsatisfiable')
      return undefined;
    return this.readLiterals(this.exports.trail, this.fixedCount, this.exports.trailSize.value);
  }

  /** The number of literals that are known to hold in every model. The list of them only grows. */
  get fixedCount(): number {
    const { level, levelEnds, trailSize } = this.exports;
    return level.value === 0 ? trailSize.value : this.kernel.view(Int32Array, levelEnds, 1)[0];
  }

  fixedSince(count: number): number[] {
    return this.readLiterals(this.exports.trail, count, this.fixedCount);
  }

  /** The values that decisions try first, until the search has learnt better ones. */
  suggestPhases(phases: Model): void {
    this.rewind();
    this.kernel.view(Uint8Array, this.exports.saved, phases.length).set(phases);
  }

  /** The values that decisions always give; or with none, back to the solver's own choice. */
  dictatePhases(phases?: Model): void {
    this.rewind();
    if (phases) this.kernel.view(Uint8Array, this.exports.guide, phases.length).set(phases);
    this.exports.followGuide(phases !== undefined);
    this.exports.setRepairing(false);
  }

  /** Once, after the last variable and the last clause longer than two. `precious` variables are the last to change. */
  prepareRepairs(precious: number[]): void {
    this.flush();
    this.kernel.allocating(this.exports.prepareRepairs);
    const isPrecious = this.kernel.view(Uint8Array, this.exports.isPrecious, this.variableCount);
    for (const variable of precious) isPrecious[variable - 1] = 1;
  }

  /** Until the phases are next dictated, searches start from this model, and change as little of it as they must. */
  repairFrom(model: Model): void {
    this.dictatePhases(model);
    this.exports.setRepairing(true);
  }

  /** After a repair that was `satisfiable`: the literals in which its model differs from the one that it started from. */
  changes(): number[] {
    const trail = this.kernel.view(Int32Array, this.exports.trail, this.exports.trailSize.value);
    const guide = this.kernel.view(Uint8Array, this.exports.guide, this.variableCount);
    const changes: number[] = [];
    for (let place = 0; place < trail.length; place++)
      if (guide[trail[place] >> 1] === (trail[place] & 1)) changes.push(toDimacs(trail[place]));
    return changes;
  }

  /** Makes these literals true in the model that repairs start from. */
  amendModel(literals: number[]): void {
    this.rewind();
    const guide = this.kernel.view(Uint8Array, this.exports.guide, this.variableCount);
    for (const literal of literals) guide[Math.abs(literal) - 1] = Number(literal > 0);
  }

  /** The order of decisions among variables that have been in no conflict: all of them, each counted from 0. */
  setSequence(variables: Int32Array): void {
    this.rewind();
    this.kernel.view(Int32Array, this.exports.sequence, this.variableCount).set(variables);
    this.exports.indexSequence();
  }

  forgetConflicts(): void {
    this.rewind();
    this.exports.clearActivities();
  }

  /** Once: the terms of the bound, heaviest first and on distinct variables. The weights must add up to less than 2^62. */
  defineSum(literals: ArrayLike<number>, weights: BigInt64Array): void {
    this.flush();
    this.kernel.allocating(() => this.exports.reserveTerms(literals.length));
    this.kernel.view(Int32Array, this.exports.terms, literals.length).set(Int32Array.from(literals, toInternal));
    this.kernel.view(BigInt64Array, this.exports.termWeights, weights.length).set(weights);
    this.exports.indexTerms();
  }

  /** Keeps the weight of the true terms within a limit; or with none, stops looking. What was learnt from it stays. */
  boundSum(limit?: bigint): void {
    this.flush();
    this.exports.setBound(limit !== undefined, limit ?? 0n);
  }

  private rewind(): void {
    this.flush();
    this.exports.backtrack(0);
  }

  private flush(): void {
    this.kernel.allocating(() => {
      this.exports.growTo(this.variableCount);
      if (this.pendingLength === 0) return;
      this.input(this.pendingLength).set(this.pending.subarray(0, this.pendingLength));
      this.exports.addClauses(this.pendingLength);
      this.pendingLength = 0;
    });
  }

  private input(length: number): Int32Array {
    if (length > this.inputRoom) {
      this.inputRoom = 2 * length;
      this.kernel.allocating(() => this.exports.reserveInput(this.inputRoom));
    }
    return this.kernel.view(Int32Array, this.exports.input, length);
  }

  private readLiterals(address: KernelValue, from: number, to: number): number[] {
    const internal = this.kernel.view(Int32Array, address, to);
    const literals: number[] = [];
    for (let place = from; place < to; place++) literals.push(toDimacs(internal[place]));
    return literals;
  }
}
