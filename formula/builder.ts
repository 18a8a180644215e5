import { InputError } from './errors.ts';
import { type Formula, weightWords } from './formula.ts';
import { describeExcess, MAX_CLAUSES, MAX_LITERALS } from './limits.ts';

export type ClauseWeight = number | bigint | 'hard';

/** Collects clauses into a formula. The arrays lie in shared memory, so search threads read them without a copy. */
export class FormulaBuilder {
  clauseCount = 0;
  literalCount = 0;
  highestVariable = 0;
  private literals: Int32Array;
  private starts: Uint32Array;
  private weights: BigUint64Array;
  private words: Uint32Array;
  private hard: Uint8Array;

  constructor(clauseRoom = 256, literalRoom = 1024) {
    this.literals = allocate(Int32Array, literalRoom + 1);
    this.starts = allocate(Uint32Array, clauseRoom + 2);
    this.weights = allocate(BigUint64Array, clauseRoom + 1);
    this.words = weightWords(this.weights);
    this.hard = allocate(Uint8Array, clauseRoom + 1);
  }

  addLiteral(literal: number): void {
    if (this.literalCount === this.literals.length) this.growLiterals();
    this.literals[this.literalCount++] = literal;
    if (literal > this.highestVariable || -literal > this.highestVariable) this.highestVariable = Math.abs(literal);
  }

  endClause(weight: ClauseWeight): void {
    if (this.clauseCount === this.hard.length) this.growClauses();
    const clause = this.clauseCount++;
    this.starts[clause + 1] = this.literalCount;
    if (weight === 'hard') this.hard[clause] = 1;
    else if (typeof weight === 'number' && weight < 2 ** 32) this.words[2 * clause] = weight;
    else this.weights[clause] = BigInt(weight);
  }

  addClause(literals: Iterable<number>, weight: ClauseWeight = 1): void {
    for (const literal of literals) this.addLiteral(literal);
    this.endClause(weight);
  }

  /** Copies clauses `from` up to `to` of a formula in bulk. Their variables must be counted in `finish`. */
  addClauses(source: Formula, from: number, to: number): void {
    const literals = source.literals.subarray(source.starts[from], source.starts[to]);
    while (this.literalCount + literals.length > this.literals.length) this.growLiterals();
    while (this.clauseCount + to - from > this.hard.length) this.growClauses();
    this.literals.set(literals, this.literalCount);
    this.weights.set(source.weights.subarray(from, to), this.clauseCount);
    this.hard.set(source.hard.subarray(from, to), this.clauseCount);
    const shift = this.literalCount - source.starts[from];
    for (let clause = from; clause < to; clause++) this.starts[++this.clauseCount] = source.starts[clause + 1] + shift;
    this.literalCount += literals.length;
  }

  finish(variableCount = 0): Formula {
    return {
      variableCount: Math.max(variableCount, this.highestVariable),
      clauseCount: this.clauseCount,
      literals: this.literals.subarray(0, this.literalCount),
      starts: this.starts.subarray(0, this.clauseCount + 1),
      weights: this.weights.subarray(0, this.clauseCount),
      hard: this.hard.subarray(0, this.clauseCount),
    };
  }

  private growLiterals(): void {
    const room = nextRoom('literal count', this.literals.length, MAX_LITERALS);
    this.literals = allocate(Int32Array, room, this.literals);
  }

  private growClauses(): void {
    const room = nextRoom('clause count', this.hard.length, MAX_CLAUSES);
    this.starts = allocate(Uint32Array, room + 1, this.starts);
    this.weights = allocate(BigUint64Array, room, this.weights);
    this.words = weightWords(this.weights);
    this.hard = allocate(Uint8Array, room, this.hard);
  }
}

function nextRoom(what: string, used: number, limit: number): number {
  if (used >= limit) throw new InputError(describeExcess(what, used + 1, limit));
  // Room costs no physical memory until it is written, but every move costs a copy.
  return Math.min((used < 2 ** 23 ? 8 : 2) * used, limit);
}

interface ArrayType<T> {
  new (buffer: SharedArrayBuffer): T;
  BYTES_PER_ELEMENT: number;
}

function allocate<T extends ArrayBufferView>(Type: ArrayType<T>, length: number, content?: ArrayBufferView): T {
  const buffer = new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT);
  if (content) new Uint8Array(buffer).set(new Uint8Array(content.buffer));
  return new Type(buffer);
}
