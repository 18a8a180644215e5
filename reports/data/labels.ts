import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import { byName } from '../../harness/experiment/look-up.ts';
import type { SolverInfo } from '../../harness/store/manifest.ts';
import { findSolver } from '../../solvers/registry.ts';

export type LabelledSolver = SolverInfo & {
  /** Its one name for people, with whatever a reader must know beside it. */
  label: string;
  /** The same in the CSV forms of tables, which keep the wording that was released. */
  csvLabel: string;
  /** Among the solvers that the user has named. It decides the colour, whichever of them are shown. */
  place: number;
};

export function labelSolver(solver: SolverInfo, place: number, ranOnSoftware = false): LabelledSolver {
  const { title = solver.name, role = undefined } = 'solver' in solver ? findSolver(solver.solver) : {};
  const mark = (name: string, remark?: string): string => (remark ? `${name} (${remark})` : name);
  const remark = ranOnSoftware ? 'software' : role;
  return {
    ...solver,
    label: mark(isUnderOwnName(solver) ? title : solver.name, remark),
    csvLabel: mark(solver.name, !ranOnSoftware && isOnPaperClock(solver) ? "paper's clock" : remark),
    place,
  };
}

/** From a solver's name to its label. */
export function labelsOf(solvers: LabelledSolver[]): (name: string) => string {
  const solverOf = byName(solvers);
  return (name) => solverOf(name).label;
}

/** A built-in solver that the user has not named. A command may bear the same name, and is not it. */
export function isUnderOwnName(solver: SolverInfo): boolean {
  return 'solver' in solver && solver.solver === solver.name;
}
