// The entry point of a search thread.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../formula/errors.ts';
import type { Formula } from '../../../formula/formula.ts';
import { normalize } from '../../../formula/normalize.ts';
import type { SolverOptions } from '../../options.ts';
import { drive, type Progress, type StopReason } from '../search/drive.ts';
import { CPU_ENGINES, type CpuEngineName, type StartEngine } from './engines.ts';
import { SharedState, type Team } from './shared-state.ts';

export interface WorkerInput {
  engine: CpuEngineName;
  formula: Formula;
  options: SolverOptions;
  sharedBuffer: SharedArrayBuffer;
  team?: Team;
}

export type WorkerMessage = { progress: Progress } | { stoppedBy: StopReason } | { refusal: string };

const { engine, formula, options, sharedBuffer, team } = workerData as WorkerInput;
const shared = new SharedState(sharedBuffer);
const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

try {
  const start: StartEngine = CPU_ENGINES[engine];
  const search = await start(normalize(formula), options, team);
  const stoppedBy = await drive(search, options, {
    report: (progress) => send({ progress }),
    interruption: () => (shared.isStopped ? 'aborted' : undefined),
    costToBeat: () => shared.bestCost,
  });
  send({ stoppedBy });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  send({ refusal: error.message });
}
