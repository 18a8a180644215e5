import { type Formula, type Model, weightWords } from '../../formula/formula.ts';
import { INGREDIENTS, type Ingredient } from '../options.ts';
import type { Search } from '../runtime/search/search.ts';
import { Kernel, type KernelValue } from '../runtime/wasm/load.ts';
import { findLowerBound } from './simplify/lower-bound.ts';
import type { Reduction } from './simplify/restrict.ts';

interface PlusExports {
  reserveCost(softCount: number): void;
  start(hardCount: number, seed: number, switchedOff: number): void;
  advance(maxSteps: number): number;
  weights: KernelValue;
  bestNegated: KernelValue;
  bestHigh: KernelValue;
  bestLow: { readonly value: bigint };
}

/** The kernel's high word of the best cost until there is one. */
const NO_BEST = 2 ** 31 - 1;

/** The kernel, in the terms of the formula that was reduced. */
export class PlusEngine implements Search {
  steps = 0;
  readonly lowerBound: bigint;
  private readonly kernel: Kernel<PlusExports>;
  private readonly variableCount: number;
  private readonly fixedCost: bigint;
  private readonly extend: Reduction['extend'];

  constructor({ formula, fixedCost, extend }: Reduction, seed: number, without: Ingredient[]) {
    this.variableCount = formula.variableCount;
    this.fixedCost = fixedCost;
    this.extend = extend;
    this.lowerBound = fixedCost + findLowerBound(formula);
    this.kernel = new Kernel(new URL('kernel.wasm', import.meta.url), formula);
    const { exports } = this.kernel;
    let hardCount = 0;
    for (let clause = 0; clause < formula.clauseCount; clause++) hardCount += formula.hard[clause];
    const softCount = formula.clauseCount - hardCount;
    const switchedOff = without.reduce((bits, ingredient) => bits | (1 << INGREDIENTS.indexOf(ingredient)), 0);
    this.kernel.allocating(() => exports.reserveCost(softCount));
    copySoftWeights(formula, this.kernel.view(Uint32Array, exports.weights, 2 * softCount));
    this.kernel.allocating(() => exports.start(hardCount, seed, switchedOff));
  }

  get bestCost(): bigint | undefined {
    const { bestHigh, bestLow } = this.kernel.exports;
    if (bestHigh.value === NO_BEST) return undefined;
    return this.fixedCost + (BigInt(bestHigh.value) << 64n) + BigInt.asUintN(64, bestLow.value);
  }

  advance(maxSteps: number): void {
    this.steps += this.kernel.exports.advance(maxSteps);
  }

  bestModel(): Model {
    const negated = this.kernel.view(Uint8Array, this.kernel.exports.bestNegated, this.variableCount);
    const model = new Uint8Array(this.variableCount);
    for (let variable = 0; variable < model.length; variable++) model[variable] = 1 - negated[variable];
    return this.extend(model);
  }
}

function copySoftWeights({ weights, hard, clauseCount }: Formula, target: Uint32Array): void {
  const words = weightWords(weights);
  for (let clause = 0, at = 0; clause < clauseCount; clause++) {
    if (hard[clause]) continue;
    target[at++] = words[2 * clause];
    target[at++] = words[2 * clause + 1];
  }
}
