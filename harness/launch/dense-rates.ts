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
  const [usable] = solvers.filter(usesGpu).flatMap(({ name }) => {
    const state = readiness.get(name);
    return (state && 'launcher' in state && state.launcher.device) || [];
  });
  if (!usable || !solvers.some(isReplay)) return undefined;
  const { route } = await chooseDevice('authors', { device: usable.backend, allowSoftwareGpu: usable.isSoftware });
  const [gpu, cpu] = [await timeRoute(route, 'dense'), await timeRoute('wasm', 'dense')];
  if (hasPassed(gpu) && hasPassed(cpu)) return { cpu: cpu.value, gpu: gpu.value, device: gpu.device };
  for (const trial of [gpu, cpu])
    if (!hasPassed(trial)) onNotice(`A dense step rate could not be measured. ${trial.reason}`);
  return undefined;
}
