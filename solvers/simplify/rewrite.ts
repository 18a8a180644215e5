import { FormulaBuilder } from '../../formula/builder.ts';
import type { Formula, Model } from '../../formula/formula.ts';
import { FormulaKernel } from '../runtime/wasm/load.ts';
import type { Reduction } from './restrict.ts';

/** What assembly/kernel.ts exports. A list is given as the address of two words: where its items are, and how many. */
interface RewritingExports {
  rewrite(hardCount: number, budget: number): void;
  listClauses(): number;
  listNeeds(): number;
}

/** Probing, subsumption and variable elimination on the hard clauses. The variables keep their numbers. */
export function rewrite(formula: Formula, budget: number): Reduction {
  const kernel = new FormulaKernel<RewritingExports>(new URL('kernel.wasm', import.meta.url), formula);
  const { exports } = kernel;
  const read = (list: number): Int32Array => {
    const [address, length] = kernel.view(Uint32Array, list, 2);
    return kernel.view(Int32Array, address, length);
  };
  const builder = new FormulaBuilder(formula.clauseCount, formula.literals.length);
  for (let from = formula.hard.indexOf(0), to = 0; from >= 0; from = formula.hard.indexOf(0, to)) {
    for (to = from; to < formula.clauseCount && !formula.hard[to]; ) to++;
    builder.addClauses(formula, from, to);
  }
  kernel.allocating(() => exports.rewrite(formula.clauseCount - builder.clauseCount, budget));
  addHardClauses(builder, read(exports.listClauses()));
  return {
    formula: builder.finish(formula.variableCount),
    fixedCost: 0n,
    extend: restoreEliminated.bind(null, read(exports.listNeeds()).slice()),
    project: keepAsItIs,
  };
}

function addHardClauses(builder: FormulaBuilder, dimacs: Int32Array): void {
  for (let at = 0; at < dimacs.length; at++) {
    if (dimacs[at] === 0) builder.endClause('hard');
    else builder.addLiteral(dimacs[at]);
  }
}

/** Not a closure, which would hold on to the kernel's memory. */
function keepAsItIs(model: Model): Model {
  return model;
}

/** An eliminated variable is false, unless one of the clauses that held it positively needs it. */
function restoreEliminated(needs: Int32Array, reduced: Model): Model {
  const model = reduced.slice();
  for (let at = needs.length; at > 0; ) {
    const variable = needs[--at];
    let isNeeded = 0;
    model[variable] = 0;
    for (let clausesLeft = needs[--at]; clausesLeft > 0; clausesLeft--) {
      let isViolated = 1;
      for (let left = needs[--at]; left > 0; left--) isViolated &= model[needs[--at] >> 1] ^ needs[at] ^ 1;
      isNeeded |= isViolated;
    }
    model[variable] = isNeeded;
  }
  return model;
}
