import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { type Formula, hasHardClauses, hasWeights, totalSoftWeight, weightAt, weightWords } from './formula.ts';

/** `wcnf` has no header and marks hard clauses with `h`; `wcnf-old` has the `p wcnf` header with a top weight. */
export type FileFormat = 'cnf' | 'wcnf' | 'wcnf-old';

const CHUNK_BYTES = 1 << 18;
const LONGEST_TOKEN_BYTES = 64;

export function* formatFormula(formula: Formula, format: FileFormat): Generator<Uint8Array> {
  const size = `${formula.variableCount} ${formula.clauseCount}`;
  if (format === 'cnf') {
    yield Buffer.from(`p cnf ${size}\n`);
    yield* formatClauses(formula);
  } else if (format === 'wcnf-old') {
    const top = String(totalSoftWeight(formula) + 1n);
    yield Buffer.from(`p wcnf ${size} ${top}\n`);
    yield* formatClauses(formula, top);
  } else {
    yield* formatClauses(formula, 'h');
  }
}

export async function writeFormula(path: string, formula: Formula, format: FileFormat): Promise<void> {
  await writeFile(path, formatFormula(formula, format));
}

/** Whether every clause is soft with weight 1, so that CNF can hold the formula. */
export function fitsCnf(formula: Formula): boolean {
  return !hasHardClauses(formula) && !hasWeights(formula) && !formula.weights.includes(0n);
}

/** SHA-256 of the clause lines alone: as CNF where that fits, else as WCNF. Layout and compression do not matter. */
export async function hashClauses(formula: Formula): Promise<string> {
  const hash = createHash('sha256');
  for (const chunk of formatClauses(formula, fitsCnf(formula) ? undefined : 'h')) {
    hash.update(chunk);
    await setImmediate();
  }
  return hash.digest('hex');
}

/** Without a mark for hard clauses, weights are left out. */
function* formatClauses(formula: Formula, hardMark?: string): Generator<Uint8Array> {
  const { literals, starts, hard } = formula;
  const words = weightWords(formula.weights);
  const chunk = new TextChunk();
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (hardMark !== undefined) chunk.addWord(hard[clause] ? hardMark : String(weightAt(words, clause)));
    for (let position = starts[clause]; position < starts[clause + 1]; position++) {
      chunk.addLiteral(literals[position]);
      if (chunk.isFull()) yield chunk.take();
    }
    chunk.endClause();
    if (chunk.isFull()) yield chunk.take();
  }
  yield chunk.take();
}

class TextChunk {
  private readonly bytes = new Uint8Array(CHUNK_BYTES + 2 * LONGEST_TOKEN_BYTES);
  private length = 0;

  addWord(word: string): void {
    for (let index = 0; index < word.length; index++) this.bytes[this.length++] = word.charCodeAt(index);
    this.bytes[this.length++] = 0x20;
  }

  addLiteral(literal: number): void {
    if (literal < 0) this.bytes[this.length++] = 0x2d;
    const variable = Math.abs(literal);
    for (let bound = 1; bound <= variable; bound *= 10) this.length++;
    for (let rest = variable, at = this.length; rest > 0; rest = (rest / 10) | 0) this.bytes[--at] = 0x30 + (rest % 10);
    this.bytes[this.length++] = 0x20;
  }

  endClause(): void {
    this.bytes[this.length++] = 0x30;
    this.bytes[this.length++] = 0x0a;
  }

  isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}
