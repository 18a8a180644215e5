import { InputError } from '../formula/errors.ts';
import type { Formula } from '../formula/formula.ts';
import { readFormula } from '../formula/read/read.ts';
import type { SolverOptions } from './options.ts';
import { printComment, printCosts, printModel, printStatistics, printVerdict, verdictOf } from './protocol/print.ts';
import { findSolver, refusalOf } from './registry.ts';
import { type Outcome, watchLimits } from './search/tally.ts';

/**
 * Makes this process a solver that speaks the protocol, and returns its exit code. The time limit counts from the
 * start of the process. With `streamModels`, a model follows each batch of costs and none comes at the end.
 */
export async function solveFile(
  name: string,
  file: string,
  options: SolverOptions,
  streamModels: boolean,
): Promise<number> {
  const stop = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stop.abort());
  const secondsLeft = (): number => options.timeLimit - performance.now() / 1000;

  const read = await readUnlessStopped(file, secondsLeft(), stop.signal);
  const { search } = findSolver(name);
  const outcome = 'stoppedBy' in read ? read : await solveFormula(read);
  const exitCode = printVerdict(verdictOf(outcome), streamModels ? undefined : outcome.best?.model);
  if (search) printStatistics(outcome);
  return exitCode;

  async function solveFormula(formula: Formula): Promise<Outcome> {
    const refusal = refusalOf(name, formula);
    if (refusal) throw new InputError(refusal);
    const run = search ?? (await import('./python/relay.ts')).relay(findSolver(name));
    return run(
      formula,
      { ...options, timeLimit: secondsLeft() },
      {
        signal: stop.signal,
        onNote: printComment,
        onImprovement(costs, model) {
          printCosts(costs);
          if (streamModels) printModel(model);
        },
      },
    );
  }
}

function readUnlessStopped(file: string, seconds: number, signal: AbortSignal): Promise<Formula | Outcome> {
  return new Promise((resolve, reject) => {
    const endWatch = watchLimits(seconds, signal, (stoppedBy) => resolve({ stoppedBy, steps: 0, searchSeconds: 0 }));
    readFormula(file).then(resolve, reject).finally(endWatch);
  });
}
