import type { Formula } from '../../../formula/formula.ts';
import type { Device } from '../../runtime/process/launcher.ts';
import type { Descent } from '../descent.ts';

/** An open device. */
export interface GpuBackend {
  device: Device;
  /** `starts` holds one or more starting points, end to end, for a normalised formula that has literals. */
  createDescent(formula: Formula, starts: Float32Array, learningRate: number): Promise<Descent>;
  /** In matrix entries a second, as R of the paper's clock. */
  measureDenseRate(): Promise<number>;
}

/** Imports an optional dependency. A name in a variable keeps the compiler from needing it installed. */
export function importOptional<Module>(name: string): Promise<Module> {
  return import(name);
}

export function firstLineOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_MODULE_NOT_FOUND') return 'it is not installed';
  return /addon module .* can not be found/.test(message)
    ? 'its native part was not built'
    : String(message).trim().split('\n')[0];
}
