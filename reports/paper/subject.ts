import { limitsOf } from '../../harness/experiment/clock.ts';
import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import type { Dataset } from '../data/dataset.ts';
import { isUnderOwnName } from '../data/labels.ts';
import { AUTHORS_PROCEDURE, PAPER_LIMITS, RIVALS } from './published.ts';

/**
 * It has nothing but the paper's instances and the built-in solvers, and is either a run of `reproduce` or has one of the
 * paper's methods at one of its limits. A sweep, or a solver of the user's, merely uses the instances.
 */
export function isAboutPaper(dataset: Dataset): boolean {
  const { instances, invocations } = dataset;
  const solvers = dataset.solvers.filter(({ keptFrom }) => !keptFrom);
  if (dataset.heldOut || !instances.every(isPaperInstance) || !solvers.every(isUnderOwnName)) return false;
  const methods = solvers.filter(({ name }) => ['torchmsat', AUTHORS_PROCEDURE, ...RIVALS].includes(name));
  return (
    invocations.some(({ command }) => command[0] === 'reproduce') ||
    methods.some((solver) => limitsOf(solver, dataset).some((limit) => PAPER_LIMITS.includes(limit)))
  );
}
