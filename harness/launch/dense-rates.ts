import { type DenseRates, measureDenseRates } from '../../solvers/paper/gpu/probe.ts';
import { UnavailableError } from '../../solvers/runtime/process/unavailable.ts';
import { isReplay } from '../experiment/clock.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { usesGpu } from '../experiment/traits.ts';
import type { Readiness } from './readiness.ts';

/** The GPU claim is judged by the authors' procedure at each device's dense step rate, so an experiment with both measures those. */
export async function findDenseRates(
  { solvers }: Experiment,
  readiness: Map<string, Readiness>,
  onNotice: (message: string) => void,
): Promise<DenseRates | undefined> {
  const onGpu = solvers.find((spec) => usesGpu(spec) && 'launcher' in (readiness.get(spec.name) ?? {}));
  if (!onGpu || !('options' in onGpu) || !solvers.some(isReplay)) return undefined;
  try {
    return await measureDenseRates(onGpu.options);
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    onNotice(`The dense step rates could not be measured: ${error.message}`);
    return undefined;
  }
}
