import util from 'node:util';
import { UnavailableError } from '../../../runtime/process/unavailable.ts';
import { firstLineOf, type GpuBackend, importOptional } from '../backend.ts';

const BINDING = '@tensorflow/tfjs-node-gpu';

export async function openCuda(): Promise<GpuBackend> {
  restoreRemovedUtilities();
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '3';
  try {
    await importOptional(BINDING);
  } catch (error) {
    throw new UnavailableError(
      `CUDA: ${BINDING} cannot be loaded (${firstLineOf(error)}); "npm install ${BINDING}" installs it.`,
    );
  }
  const tf = await import('@tensorflow/tfjs');
  await tf.setBackend('tensorflow');
  // Without the right CUDA libraries, the binding runs on the CPU in silence.
  const isGpu = (tf.backend() as { isUsingGpuDevice?: boolean }).isUsingGpuDevice === true;
  return onCurrentBackend(isGpu ? 'TensorFlow on a CUDA GPU' : 'TensorFlow on the CPU', !isGpu);
}

/** The same tensor code where the binding is not installed. */
export async function openTensorsOnCpu(): Promise<GpuBackend> {
  await (await import('../../dense/backend.ts')).useWasmBackend();
  return onCurrentBackend('TensorFlow.js on WebAssembly', true);
}

async function onCurrentBackend(name: string, isSoftware: boolean): Promise<GpuBackend> {
  const { TensorDescent } = await import('./engine.ts');
  const { chooseProducts } = await import('./products.ts');
  return {
    device: { backend: 'cuda', name, isSoftware },
    measureDenseRate: async () => (await import('../dense-rate/tensors.ts')).measureWithTensors(),
    createDescent: async (formula, start, learningRate) =>
      new TensorDescent(formula, chooseProducts(formula), start, learningRate),
  };
}

/** The binding still calls two functions that Node 23 removed. */
function restoreRemovedUtilities(): void {
  const utilities = util as unknown as Record<string, unknown>;
  utilities.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  utilities.isArray ??= Array.isArray;
}
