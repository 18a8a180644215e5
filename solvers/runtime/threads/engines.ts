import type { Formula } from '../../../formula/formula.ts';
import type { SolverOptions } from '../../options.ts';
import { AUTHORS, AuthorsProcedure } from '../../paper/authors.ts';
import type { SteerableDescent } from '../../paper/descent.ts';
import { drawStart } from '../../paper/start.ts';
import type { Search } from '../search/search.ts';

/** Starts a search on a normalised formula. Each engine loads only when used. */
type StartEngine = (formula: Formula, options: SolverOptions) => Promise<Search>;

export const CPU_ENGINES = {
  sparse: startSparse,
  dense: startDense,
  async authors(formula, options) {
    const start = options.engine === 'dense' ? startDense : startSparse;
    return new AuthorsProcedure(await start(formula, { ...options, ...AUTHORS }));
  },
  async plus(formula, { seed, without }) {
    const { PlusSearch } = await import('../../plus/search.ts');
    return new PlusSearch(formula, seed, without);
  },
} satisfies Record<string, StartEngine>;

export type CpuEngineName = keyof typeof CPU_ENGINES;

async function startSparse(formula: Formula, { init, seed, learningRate }: SolverOptions): Promise<SteerableDescent> {
  const { SparseDescent } = await import('../../paper/sparse/engine.ts');
  return new SparseDescent(formula, drawStart(formula.variableCount, init, seed), learningRate);
}

async function startDense(formula: Formula, { init, seed, learningRate }: SolverOptions): Promise<SteerableDescent> {
  const { createDenseDescent } = await import('../../paper/dense/engine.ts');
  return createDenseDescent(formula, drawStart(formula.variableCount, init, seed), learningRate);
}
