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

  /** A model may leave out the variables that `isNeeded` does not mark. They are false. */
  constructor(
    private readonly variableCount: number,
    private readonly isNeeded: Uint8Array,
  ) {}

  get isComplete(): boolean {
    return (this.assigned ? this.assignedCount : this.bitCount) >= this.variableCount;
  }

  /** Whether a line starts the next model, after one that has all it needs but leaves out some variables. */
  isFollowedBy(values: string): boolean {
    if (!this.assigned)
      return (
        this.bitCount >= this.isNeeded.length &&
        this.bitCount + countBits(values) > this.variableCount &&
        !/[^01\s]/.test(values)
      );
    const isRepeat = this.assigned[Math.abs(Number.parseInt(values, 10)) - 1] > 0;
    return isRepeat && this.findMissing(this.assigned) < 0;
  }

  add(values: string): void {
    if (values === '') return;
    const isLoneLiteral = this.variableCount === 1 && /^1\s+0$/.test(values);
    if (!this.assigned && !isLoneLiteral && !/[^01\s]/.test(values)) {
      this.bitLines.push(values);
      this.bitCount += countBits(values);
      return;
    }
    this.assigned ??= new Uint8Array(this.variableCount);
    for (const line of [...this.bitLines.splice(0), values]) {
      for (const [token] of line.matchAll(/\S+/g)) this.assign(this.assigned, token);
    }
  }

  toModel(): Model {
    if (this.assigned) {
      const missing = this.findMissing(this.assigned);
      if (missing >= 0) throw new ProtocolError(`the model has no value for variable ${missing + 1}`);
      return this.assigned.map((state) => state >> 1);
    }
    if (this.bitCount < this.isNeeded.length || this.bitCount > this.variableCount) {
      throw new ProtocolError(
        `the model has ${this.bitCount} values, but the formula has ${this.variableCount} variables`,
      );
    }
    const bits = this.bitLines.join('').replace(/\s/g, '');
    const model = new Uint8Array(this.variableCount);
    for (let variable = 0; variable < bits.length; variable++) model[variable] = bits.charCodeAt(variable) - 0x30;
    return model;
  }

  private findMissing(assigned: Uint8Array): number {
    return this.isNeeded.findIndex((isNeeded, variable) => isNeeded === 1 && assigned[variable] === 0);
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

function countBits(values: string): number {
  return values.replace(/\s/g, '').length;
}
