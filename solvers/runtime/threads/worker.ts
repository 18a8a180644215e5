// The entry point of a search thread.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../formula/errors.ts';
import type { Formula } from '../../../formula/formula.ts';
import { normalize } from '../../../formula/normalize.ts';
import type { SolverOptions } from '../../options.ts';
import { drive, type Progress, type StopReason } from '../search/drive.ts';
import { CPU_ENGINES, type CpuEngineName } from './engines.ts';
import { SharedState } from './shared-state.ts';

export interface WorkerInput {
  engine: CpuEngineName;
  formula: Formula;
  options: SolverOptions;
  sharedBuffer: SharedArrayBuffer;
}

export type WorkerMessage = { progress: Progress } | { stoppedBy: StopReason } | { refusal: string };

const { engine, formula, options, sharedBuffer } = workerData as WorkerInput;
const shared = new SharedState(sharedBuffer);
const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

try {
  const search = await CPU_ENGINES[engine](normalize(formula), options);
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
