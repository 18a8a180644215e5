import type { Model } from '../../formula/formula.ts';

/** A solver's output breaks the protocol. */
export class ProtocolError extends Error {}

/** Collects consecutive `v` lines into a model: `v 011`, `v 0 1 1`, or `v -1 2 3` with an optional closing 0. */
export class ModelLines {
  /** The lines so far, for as long as they could all be bits. */
  private bitLines: string[] = [];
  private bitCount = 0;
  /** Per variable: 0 unassigned, 1 false, 2 true. Set once a line shows that the values are literals. */
  private assigned?: Uint8Array;
  private assignedCount = 0;

  /** Variables past `usedCount` are in no clause; a solver that was given no header cannot know of them. */
  constructor(
    private readonly variableCount: number,
    private readonly usedCount: number,
  ) {}

  get isComplete(): boolean {
    return (this.assigned ? this.assignedCount : this.bitCount) >= this.variableCount;
  }

  add(values: string): void {
    if (values === '') return;
    const isLoneLiteral = this.variableCount === 1 && /^1\s+0$/.test(values);
    if (!this.assigned && !isLoneLiteral && !/[^01\s]/.test(values)) {
      this.bitLines.push(values);
      this.bitCount += values.replace(/\s/g, '').length;
      return;
    }
    this.assigned ??= new Uint8Array(this.variableCount);
    for (const line of [...this.bitLines.splice(0), values]) {
      for (const [token] of line.matchAll(/\S+/g)) this.assign(this.assigned, token);
    }
  }

  toModel(): Model {
    if (this.assigned) {
      const missing = this.assigned.subarray(0, this.usedCount).indexOf(0);
      if (missing >= 0) throw new ProtocolError(`the model has no value for variable ${missing + 1}`);
      return this.assigned.map((state) => state >> 1);
    }
    if (this.bitCount < this.usedCount || this.bitCount > this.variableCount) {
      throw new ProtocolError(
        `the model has ${this.bitCount} values, but the formula has ${this.variableCount} variables`,
      );
    }
    const bits = this.bitLines.join('').replace(/\s/g, '');
    const model = new Uint8Array(this.variableCount);
    for (let variable = 0; variable < bits.length; variable++) model[variable] = bits.charCodeAt(variable) - 0x30;
    return model;
  }

  private assign(assigned: Uint8Array, token: string): void {
    if (!/^[+-]?\d+$/.test(token))
      throw new ProtocolError(`the model holds ${JSON.stringify(token.slice(0, 30))}, which is no literal`);
    const literal = Number(token);
    if (literal === 0) return;
    const variable = Math.abs(literal);
    if (variable > this.variableCount) {
      throw new ProtocolError(`the model sets variable ${variable}, but the formula has ${this.variableCount}`);
    }
    const state = literal > 0 ? 2 : 1;
    if (assigned[variable - 1] === 3 - state) throw new ProtocolError(`the model sets variable ${variable} both ways`);
    if (assigned[variable - 1] === 0) this.assignedCount++;
    assigned[variable - 1] = state;
  }
}
