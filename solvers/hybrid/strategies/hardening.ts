// A cheaper model satisfies every soft clause that weighs as much as the best one costs. Once that is most of them, what
// is left is nearly a SAT problem, and variables can be eliminated that the soft clauses had kept.
import type { Formula } from '../../../formula/formula.ts';
import { harden } from '../../simplify/harden.ts';
import { propagateUnits, simplify } from '../../simplify/simplify.ts';
import type { Findings } from '../shared/findings.ts';
import { HardSearch, hardPartOf } from '../shared/hard-search.ts';
import type { Work } from '../shared/work.ts';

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
  const search = new HardSearch(formula, reduction, findings);
  search.solver.stayAgile();
  for (let hasEnded = false; !hasEnded; ) hasEnded = yield* search.takeTurn();
}
