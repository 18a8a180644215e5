import type { Device } from '../../solvers/runtime/process/launcher.ts';

/** One start of the harness that added runs to a folder. */
export interface Invocation {
  startedAt: string;
  /** The arguments of `torchmsat`. */
  command: string[];
  executor: string;
  jobs: number;
  versions: { harness: string; commit?: string; node: string };
  machine: Machine;
  /** Measured where the authors' procedure runs beside a GPU solver. */
  denseRates?: DenseRates;
}

/** R of the paper's clock, as measured on one core and on a device. */
export interface DenseRates {
  cpu: number;
  gpu: number;
  device: Device;
}

export interface Machine {
  cpu: string;
  /** Those that the harness may use. */
  cores: number;
  memoryMb: number;
  system: string;
}

export function formatMachine({ cpu, cores, memoryMb, system }: Machine): string {
  return `${cpu}, ${cores} ${cores === 1 ? 'core' : 'cores'}, ${Math.round(memoryMb / 1024)} GiB, ${system}`;
}
