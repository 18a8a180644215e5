import { countEmptyClauses, type Formula, type Model } from '../../../formula/formula.ts';
import { Kernel, type KernelValue } from '../../runtime/wasm/load.ts';
import type { Descent, Snapshot } from '../descent.ts';

interface SparseExports {
  reservePoint(variableCount: number, learningRate: number): void;
  start(): void;
  advance(maxSteps: number): number;
  point: KernelValue;
  magnitude: KernelValue;
  pressure: KernelValue;
  cost: KernelValue;
  bestCost: KernelValue;
  bestIsFalse: KernelValue;
}

/** Algorithm 1 on the CPU, for a normalised formula: sparse, incremental, SIMD. */
export class SparseDescent implements Descent {
  steps = 0;
  readonly lowerBound: bigint;
  private readonly kernel: Kernel<SparseExports>;
  private readonly variableCount: number;

  constructor(formula: Formula, start: Float32Array, learningRate: number) {
    this.variableCount = formula.variableCount;
    this.lowerBound = countEmptyClauses(formula);
    this.kernel = new Kernel(new URL('kernel.wasm', import.meta.url), formula);
    const { exports } = this.kernel;
    this.kernel.allocating(() => exports.reservePoint(this.variableCount, learningRate));
    this.floats(exports.point).set(start);
    this.kernel.allocating(exports.start);
  }

  get bestCost(): bigint {
    return BigInt(this.kernel.exports.bestCost.value);
  }

  advance(maxSteps: number): void {
    this.steps += this.kernel.exports.advance(maxSteps);
  }

  bestModel(): Model {
    const isFalse = this.kernel.view(Uint8Array, this.kernel.exports.bestIsFalse, 2 * this.variableCount);
    const model = new Uint8Array(this.variableCount);
    for (let variable = 0; variable < model.length; variable++) model[variable] = isFalse[2 * variable + 1];
    return model;
  }

  snapshot(): Snapshot {
    const { exports } = this.kernel;
    const cost = exports.cost.value;
    const point = this.floats(exports.point).slice();
    const magnitude = this.floats(exports.magnitude);
    const gradient = this.floats(exports.pressure).map(
      (pressure, variable) =>
        ((point[variable] > 0 ? 2 : -2) * (1 - magnitude[variable] ** 2) * pressure) / Math.max(cost, 1),
    );
    return { point, gradient, cost };
  }

  /** Each violated clause adds f[c]² = |f[c]| · Σ |tanh x| to the sum of magnitude times pressure. */
  loss(): number {
    const { magnitude, pressure, cost } = this.kernel.exports;
    const magnitudes = this.floats(magnitude);
    return (
      this.floats(pressure).reduce((sum, value, index) => sum + value * magnitudes[index], 0) / Math.max(cost.value, 1)
    );
  }

  private floats(address: KernelValue): Float32Array {
    return this.kernel.view(Float32Array, address, this.variableCount);
  }
}
