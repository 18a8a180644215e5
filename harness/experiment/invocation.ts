import type { DenseRates } from '../../solvers/paper/gpu/probe.ts';

/** One start of the harness that added runs to a folder. */
export interface Invocation {
  startedAt: string;
  /** The arguments of `torchmsat`. */
  command: string[];
  executor: string;
  jobs: number;
  versions: { harness: string; commit?: string; node: string };
  machine: Machine;
  /** Measured where the authors' procedure runs beside the GPU solver. */
  denseRates?: DenseRates;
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
