import { FormulaBuilder } from '../../formula/builder.ts';
import type { Formula, Model } from '../../formula/formula.ts';
import type { Proof } from '../proof/proof.ts';
import { SAME_VARIABLES } from '../runtime/variable-map.ts';
import { FormulaKernel } from '../runtime/wasm/load.ts';
import type { Reduction } from './restrict.ts';

/** What assembly/kernel.ts exports. A list is given by its address. */
interface RewritingExports {
  rewrite(hardCount: number, budget: number, onlyDefinitions: boolean): void;
  keepDerivations(): void;
  listSteps(): number;
  listClauses(): number;
  listExtensionStack(): number;
}

/** Which variables may go. Local search needs most of them, but is only slowed by those that stand for others. */
export type Elimination = 'all' | 'definitions';

/** Probing, subsumption and variable elimination on the hard clauses. The variables keep their numbers. */
export function rewrite(formula: Formula, budget: number, proof?: Proof, eliminates: Elimination = 'all'): Reduction {
  const kernel = new FormulaKernel<RewritingExports>(new URL('kernel.wasm', import.meta.url), formula);
  const { exports } = kernel;
  const builder = new FormulaBuilder(formula.clauseCount, formula.literals.length);
  for (let from = formula.hard.indexOf(0), to = 0; from >= 0; from = formula.hard.indexOf(0, to)) {
    for (to = from; to < formula.clauseCount && !formula.hard[to]; ) to++;
    builder.addClauses(formula, from, to);
  }
  if (proof) exports.keepDerivations();
  kernel.allocating(() =>
    exports.rewrite(formula.clauseCount - builder.clauseCount, budget, eliminates === 'definitions'),
  );
  proof?.addSteps(kernel.readList(kernel.allocating(exports.listSteps)));
  addHardClauses(builder, kernel.readList(exports.listClauses()));
  return {
    formula: builder.finish(formula.variableCount),
    fixedCost: 0n,
    ...SAME_VARIABLES,
    extend: restoreEliminated.bind(null, kernel.readList(exports.listExtensionStack()).slice()),
  };
}

function addHardClauses(builder: FormulaBuilder, dimacs: Int32Array): void {
  for (let at = 0; at < dimacs.length; at++) {
    if (dimacs[at] === 0) builder.endClause('hard');
    else builder.addLiteral(dimacs[at]);
  }
}

/** An eliminated variable is false, unless one of the clauses that held it positively needs it. */
function restoreEliminated(extensionStack: Int32Array, reduced: Model): Model {
  const model = reduced.slice();
  for (let at = extensionStack.length; at > 0; ) {
    const variable = extensionStack[--at];
    let isNeeded = 0;
    model[variable] = 0;
    for (let clausesLeft = extensionStack[--at]; clausesLeft > 0; clausesLeft--) {
      let isViolated = 1;
      for (let left = extensionStack[--at]; left > 0; left--)
        isViolated &= model[extensionStack[--at] >> 1] ^ extensionStack[at] ^ 1;
      isNeeded |= isViolated;
    }
    model[variable] = isNeeded;
  }
  return model;
}
