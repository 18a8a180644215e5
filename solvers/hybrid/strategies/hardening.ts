// A cheaper model satisfies every soft clause that weighs as much as the best one costs. Once that is most of them, what
// is left is nearly a SAT problem, and variables can be eliminated that the soft clauses had kept.
import type { Formula } from '../../../formula/formula.ts';
import { tuning } from '../../options/tuning.ts';
import { takeAsAnswer } from '../../plus/draft.ts';
import { SatSolver } from '../../sat/solver.ts';
import { harden } from '../../simplify/harden.ts';
import { propagateUnits, simplify } from '../../simplify/simplify.ts';
import type { Findings } from '../shared/findings.ts';
import type { Work } from '../shared/work.ts';
import { hardPartOf } from './first-model.ts';

export function findMedianWeight({ weights }: Formula): bigint {
  const soft = weights.filter((weight) => weight > 0n).sort();
  return soft[soft.length >> 1] ?? 0n;
}

/** Its solver is agile, since the cores already ask the same of a usual one. */
export function* refuteHardened(formula: Formula, findings: Findings): Work {
  const { proof, best } = findings;
  if (!best) return;
  proof?.seekBelow(best.cost);
  const propagated = propagateUnits(hardPartOf(harden(formula, best.cost - 1n)));
  const reduction = propagated && simplify(propagated, proof);
  if (!reduction) return findings.noteNoBetterModel();
  const solver = new SatSolver(reduction.formula.variableCount, proof?.renamed(reduction.originalOf));
  solver.stayAgile();
  solver.addHardClauses(reduction.formula);
  for (;;) {
    const outcome = solver.search({ ticks: tuning.turnWork / tuning.workPerTick });
    if (outcome === 'unsatisfiable') return findings.noteNoBetterModel();
    if (outcome === 'satisfiable') break;
    yield tuning.turnWork;
  }
  const answer = takeAsAnswer(formula, reduction.extend(solver.model()));
  if (answer) findings.offer(answer.cost, answer.model);
}
