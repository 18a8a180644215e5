import { chooseDevice, hasPassed, timeRoute } from '../../solvers/paper/gpu/probe/choose.ts';
import { isReplay } from '../experiment/clock.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { DenseRates } from '../experiment/invocation.ts';
import { usesGpu } from '../experiment/traits.ts';
import type { Readiness } from './readiness.ts';

/** A GPU is set against the faster of the paper's CPU and this one, so an experiment that may do so times the dense step. */
export async function findDenseRates(
  { solvers }: Experiment,
  readiness: Map<string, Readiness>,
  onNotice: (message: string) => void,
): Promise<DenseRates | undefined> {
  const onGpu = solvers.findLast((spec) => usesGpu(spec) && 'launcher' in (readiness.get(spec.name) ?? {}));
  if (!onGpu || !('options' in onGpu) || !solvers.some(isReplay)) return undefined;
  const { route } = await chooseDevice(onGpu.solver === 'torchmsat-gpu' ? 'algorithm-1' : 'authors', onGpu.options);
  const [gpu, cpu] = [await timeRoute(route, 'dense'), await timeRoute('wasm', 'dense')];
  if (hasPassed(gpu) && hasPassed(cpu)) return { cpu: cpu.value, gpu: gpu.value, device: gpu.device };
  for (const trial of [gpu, cpu])
    if (!hasPassed(trial)) onNotice(`A dense step rate could not be measured. ${trial.reason}`);
  return undefined;
}
