// The hybrid's time to a first model, beside that of a specialist for each kind of formula.
import { sort } from 'd3-array';
import { FormulaBuilder } from '../formula/builder.ts';
import { scoreModel } from '../formula/cost.ts';
import { clauseOf, type Formula, type Model } from '../formula/formula.ts';
import { normalize } from '../formula/normalize.ts';
import { HybridSearch } from '../solvers/hybrid/search.ts';
import { hardPartOf } from '../solvers/hybrid/shared/hard-search.ts';
import { ProbSat } from '../solvers/probsat/engine.ts';
import { createRandom } from '../solvers/runtime/random.ts';
import { type Benchmark, tabulate } from './benchmark.ts';
import { timePysat } from './sat.ts';
import { type Clauses, countVariables, KINDS } from './satisfiable.ts';

/** Each seed draws a formula of its own. A solver is not run again on a kind once its median is sure to be out of time. */
export const benchmarkFirstModel: Benchmark = async ({ scratch, seconds, seeds, families }) => {
  const timers = [
    (formula: Formula, seed: number) => timeSearch(formula, seconds, () => startHybrid(formula, seed)),
    (formula: Formula, seed: number) => timeSearch(formula, seconds, () => startProbSat(hardPartOf(formula), seed)),
    async (formula: Formula) => {
      const timing = await timePysat('cadical195', hardPartOf(formula), scratch, seconds);
      return timing.answer ? timing.seconds : Infinity;
    },
  ];
  const rows: (string | number)[][] = [];
  for (const [name, draw] of Object.entries(KINDS).filter(([kind]) => families?.includes(kind) ?? true)) {
    const times: number[][] = timers.map(() => []);
    for (const seed of seeds) {
      // With the same stream as the generator, a search would draw the planted model.
      const random = createRandom(-seed);
      const formula = withSoftUnits(draw(random), random);
      for (const [place, time] of timers.entries()) {
        const isLost = times[place].filter((one) => one > seconds).length > seeds.length / 2;
        times[place].push(isLost ? Infinity : await time(formula, seed));
      }
    }
    // A time may be infinite, which a median that interpolates cannot take.
    const medians = times.map((own) => sort(own)[own.length >> 1]);
    rows.push([name, ...medians.map((one) => (one > seconds ? `over ${seconds}` : one))]);
  }
  const title = `Median seconds to a first model, over ${seeds.length} seeds, without reading the formula`;
  return [tabulate(title, ['Kind', 'torchmsat-hybrid', 'probSAT', 'CaDiCaL 1.9.5'], rows)];
};

/** A soft clause on every variable keeps the simplification from eliminating any. */
export function withSoftUnits(clauses: Clauses, random: () => number): Formula {
  const builder = new FormulaBuilder();
  for (const clause of clauses) builder.addClause(clause, 'hard');
  for (const variable of new Set(clauses.flat().map(Math.abs)))
    builder.addClause([random() < 0.5 ? variable : -variable]);
  return normalize(builder.finish(countVariables(clauses)));
}

/** A piece of a search, which may end with a model. */
type Piece = () => Model | undefined;

function timeSearch(formula: Formula, limit: number, start: () => Piece): number {
  const startTime = performance.now();
  for (const goOn = start(); ; ) {
    const model = goOn();
    const seconds = (performance.now() - startTime) / 1000;
    if (model && scoreModel(formula, model).violatedHardClause !== undefined)
      throw new Error('A model violates a hard clause.');
    if (model || seconds > limit) return model ? seconds : Infinity;
  }
}

function startHybrid(formula: Formula, seed: number): Piece {
  const search = new HybridSearch(formula, { seed, without: [] });
  return () => {
    search.advance(Infinity);
    return search.bestCost === undefined ? undefined : search.bestModel();
  };
}

/** As published, it suits itself to the longest clause. */
function startProbSat(formula: Formula, seed: number): Piece {
  let longest = 0;
  for (let clause = 0; clause < formula.clauseCount; clause++)
    longest = Math.max(longest, clauseOf(formula, clause).length);
  const search = new ProbSat(formula, seed, longest);
  return () => search.walk(1e6);
}
