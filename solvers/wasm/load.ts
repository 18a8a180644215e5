import { readFileSync } from 'node:fs';
import { InputError } from '../../formula/errors.ts';
import type { Formula } from '../../formula/formula.ts';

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

/** A WebAssembly kernel that holds a normalised formula. */
export class Kernel<Exports> {
  readonly exports: Exports & ClauseExports;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });

  constructor(binary: URL, formula: Formula) {
    const module = new WebAssembly.Module(readFileSync(binary));
    const { exports } = new WebAssembly.Instance(module, { env: { memory: this.memory } });
    this.exports = exports as Exports & ClauseExports;
    const { variableCount, clauseCount, literals, starts } = formula;
    this.allocating(() => this.exports.reserveClauses(variableCount, clauseCount, literals.length));
    this.view(Int32Array, this.exports.literals, literals.length).set(literals);
    this.view(Uint32Array, this.exports.starts, starts.length).set(starts);
    this.exports.convertDimacsLiterals();
  }

  /** Valid until the kernel next allocates. */
  view<T>(Type: ArrayType<T>, address: KernelValue, length: number): T {
    return new Type(this.memory.buffer, address.value >>> 0, length);
  }

  /** Runs a set-up call. A kernel traps on purpose only when it is out of memory. */
  allocating(setUp: () => void): void {
    try {
      setUp();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError) || error.message !== 'unreachable') throw error;
      throw new InputError('The formula is too large for this solver, whose WebAssembly memory ends at 4 GiB.');
    }
  }
}
