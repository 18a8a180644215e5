import type { Formula } from '../../../formula/formula.ts';
import type { SolverOptions } from '../../options.ts';
import { drawStart } from '../../paper/start.ts';
import type { Search } from '../search/search.ts';

/** Starts a search on a normalised formula. Each engine loads only when used. */
type StartEngine = (formula: Formula, options: SolverOptions) => Promise<Search>;

export const CPU_ENGINES = {
  async sparse(formula, { init, seed, learningRate }) {
    const { SparseDescent } = await import('../../paper/sparse/engine.ts');
    return new SparseDescent(formula, drawStart(formula.variableCount, init, seed), learningRate);
  },
  async dense(formula, { init, seed, learningRate }) {
    const { createDenseDescent } = await import('../../paper/dense/engine.ts');
    return createDenseDescent(formula, drawStart(formula.variableCount, init, seed), learningRate);
  },
  async plus(formula, { seed, without }) {
    const { PlusSearch } = await import('../../plus/search.ts');
    return new PlusSearch(formula, seed, without);
  },
} satisfies Record<string, StartEngine>;

export type CpuEngineName = keyof typeof CPU_ENGINES;
