import { readFileSync } from 'node:fs';
import { NO_ADDRESS_SPACE, OutOfMemoryError } from '../../../formula/errors.ts';
import type { Formula } from '../../../formula/formula.ts';
import { addressSpaceLimit } from '../process/address-space.ts';

/** An exported variable of a kernel: a count, or the address of an array. */
export interface KernelValue {
  readonly value: number;
}

interface ClauseExports {
  reserveClauses(variables: number, clauses: number, literalCount: number): void;
  convertDimacsLiterals(): void;
  literals: KernelValue;
  starts: KernelValue;
}

type ArrayType<T> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => T;

const KERNELS_IN_LIMIT = 8;

/** The compiled kernels, by URL. Tests put the checked builds here. */
export const compiled = new Map<string, WebAssembly.Module>();

/** An instance of a WebAssembly kernel, with a memory of its own. */
export class Kernel<Exports> {
  readonly exports: Exports;
  private readonly memory = createMemory();

  /** `imports` supplies what the kernel's files declare, by their names: constants in tuning.ts, functions in host.ts. */
  constructor(binary: URL, imports: WebAssembly.Imports = {}) {
    const module = compiled.get(binary.href) ?? new WebAssembly.Module(readFileSync(binary));
    compiled.set(binary.href, module);
    this.exports = new WebAssembly.Instance(module, { env: { memory: this.memory, abort }, ...imports })
      .exports as Exports;
  }

  /** Valid until the kernel next allocates. */
  view<T>(Type: ArrayType<T>, address: KernelValue | number, length: number): T {
    return new Type(this.memory.buffer, (typeof address === 'number' ? address : address.value) >>> 0, length);
  }

  /** The items of a list of assembly/growing-list.ts, which are valid as long as a view. */
  readList(list: number): Int32Array {
    const [address, length] = this.view(Uint32Array, list, 2);
    return this.view(Int32Array, address, length);
  }

  /** Runs a call that may allocate. A kernel traps on purpose only when it is out of memory. */
  allocating<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError) || error.message !== 'unreachable') throw error;
      throw new OutOfMemoryError(
        `The formula is too large for this solver, whose WebAssembly memory ends at ${(mostPages() / 2 ** 14).toFixed(1)} GiB.`,
      );
    }
  }
}

/** A checked build calls this when an assertion or a bounds check fails. */
function abort(_message: number, _file: number, line: number): never {
  throw new Error(`A check failed in a kernel, on line ${line}.`);
}

function createMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: mostPages() });
  } catch {
    throw new OutOfMemoryError(NO_ADDRESS_SPACE);
  }
}

/**
 * The most memory of a kernel, in pages of 64 KiB. Node reserves all of it at once, so under a limit on address space
 * it must leave room for other kernels.
 */
function mostPages(): number {
  return Math.min(2 ** 16 - 1, Math.floor(addressSpaceLimit() / KERNELS_IN_LIMIT / 2 ** 16));
}

/** A kernel that holds a normalised formula. It gets the hard clauses first, and otherwise keeps their order. */
export class FormulaKernel<Exports> extends Kernel<Exports & ClauseExports> {
  constructor(binary: URL, formula: Formula, tuning?: Record<string, number>) {
    super(binary, tuning && { tuning });
    const { variableCount, clauseCount, literals, starts } = formula;
    this.allocating(() => this.exports.reserveClauses(variableCount, clauseCount, literals.length));
    const ownLiterals = this.view(Int32Array, this.exports.literals, literals.length);
    const ownStarts = this.view(Uint32Array, this.exports.starts, starts.length);
    if (formula.hard.includes(1)) {
      copyHardFirst(formula, ownLiterals, ownStarts);
    } else {
      ownLiterals.set(literals);
      ownStarts.set(starts);
    }
    this.exports.convertDimacsLiterals();
  }
}

function copyHardFirst(
  { literals, starts, hard, clauseCount }: Formula,
  ownLiterals: Int32Array,
  ownStarts: Uint32Array,
): void {
  let copiedClauses = 0;
  let copiedLiterals = 0;
  for (let isHard = 1; isHard >= 0; isHard--) {
    for (let clause = 0; clause < clauseCount; clause++) {
      if (hard[clause] !== isHard) continue;
      for (let position = starts[clause], end = starts[clause + 1]; position < end; position++)
        ownLiterals[copiedLiterals++] = literals[position];
      ownStarts[++copiedClauses] = copiedLiterals;
    }
  }
}

/** In a kernel, variables count from 0. Literal 2v is variable v, and 2v + 1 its negation. */
export function toDimacs(literal: number): number {
  return literal & 1 ? -(literal >> 1) - 1 : (literal >> 1) + 1;
}
