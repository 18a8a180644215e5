// Tries an experiment's solvers on two small formulas: one that is solved at once, and one that no solver proves in time.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createFormula } from '../../formula/create.ts';
import type { Formula } from '../../formula/formula.ts';
import { writeFormula } from '../../formula/write.ts';
import { generate } from '../../generators/families.ts';
import type { Experiment, SolverSpec } from '../experiment/experiment.ts';
import type { RunRecord } from '../experiment/record.ts';
import { findRefusal } from '../experiment/traits.ts';
import { runExperiment } from '../run-experiment.ts';

export const TRIAL_SECONDS = 2;

export type Trial = (spec: SolverSpec) => Promise<RunRecord>;

export interface Trials {
  toItsEnd: Trial;
  intoALimit: Trial;
}

export async function withTrials<Result>(
  experiment: Experiment,
  signal: AbortSignal,
  work: (trials: Trials) => Promise<Result>,
): Promise<Result> {
  const scratch = mkdtempSync(join(tmpdir(), 'torchmsat-doctor-'));
  const run = async (spec: SolverSpec, formula: Formula): Promise<RunRecord> => {
    const folder = mkdtempSync(join(scratch, 'trial'));
    const path = join(folder, 'trial.wcnf');
    await writeFormula(path, formula, 'wcnf');
    const records: RunRecord[] = [];
    await runExperiment(
      {
        ...experiment,
        limits: [TRIAL_SECONDS],
        paperClockLimits: undefined,
        heldOut: undefined,
        proofLimits: { seconds: 5 * TRIAL_SECONDS },
        seeds: experiment.seeds.slice(0, 1),
        instances: [{ name: 'trial', path }],
        solvers: [spec],
      },
      {
        folder,
        executor: 'local',
        jobs: 1,
        signal,
        observer: { notice: () => {}, record: (record) => records.push(record) },
      },
    );
    signal.throwIfAborted();
    return records[0];
  };
  try {
    return await work({
      toItsEnd: (spec) => run(spec, easyFormula(spec)),
      intoALimit: (spec) => run(spec, generate('php', 16)),
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** With weights and a hard clause, if the solver takes them. */
function easyFormula(spec: SolverSpec): Formula {
  const soft = [[-1], [-2], [-3], [1, -3]].map((literals, place) => ({ literals, weight: place + 2 }));
  const weighted = createFormula({
    hard: [
      [1, 2],
      [2, 3],
    ],
    soft,
  });
  return findRefusal(spec, weighted) ? generate('php', 2) : weighted;
}
