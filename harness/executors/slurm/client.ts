import { ExecaError, execa } from 'execa';
import { InputError, messageOf } from '../../../formula/errors.ts';
import type { SlurmSettings } from '../../experiment.ts';

export interface JobArray {
  /** Unique, so that the jobs can be found and cancelled even if their id was never heard. */
  name: string;
  taskCount: number;
  command: string[];
  logPattern: string;
  minutes: number;
  memoryMb?: number;
  needsGpu: boolean;
}

export async function submitArray(array: JobArray, settings: SlurmSettings): Promise<string> {
  const flags = {
    'job-name': array.name,
    array: `0-${array.taskCount - 1}${settings.maxRunning ? `%${settings.maxRunning}` : ''}`,
    'cpus-per-task': 1,
    time: array.minutes,
    mem: array.memoryMb && `${Math.ceil(array.memoryMb)}M`,
    output: array.logPattern,
    partition: (array.needsGpu && settings.gpuPartition) || settings.partition,
    account: settings.account,
    gres: array.needsGpu ? (settings.gres ?? 'gpu:1') : undefined,
  };
  const args = Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag}=${value}`));
  const script = `#!/bin/sh\nexec ${array.command.map(quoteForShell).join(' ')}\n`;
  try {
    const { stdout } = await execa(
      'sbatch',
      ['--parsable', '--no-requeue', ...args, ...(settings.sbatchArguments ?? [])],
      { input: script },
    );
    return stdout.split(';')[0];
  } catch (error) {
    if (!(error instanceof ExecaError)) throw error;
    if (error.code === 'ENOENT') throw new InputError('--executor slurm needs sbatch, which is not on the PATH.');
    throw new InputError(`Slurm refused the job array: ${error.stderr || error.shortMessage}`);
  }
}

/** Whether tasks of the named arrays are waiting or running; or why Slurm could not say. */
export async function isQueued(names: string[]): Promise<boolean | { fault: string }> {
  try {
    const { stdout } = await execa('squeue', ['--noheader', '--format=%i', `--name=${names.join(',')}`]);
    return stdout.trim() !== '';
  } catch (error) {
    return { fault: (error instanceof ExecaError && String(error.stderr ?? '')) || messageOf(error) };
  }
}

export function cancelCommand(name: string): string[] {
  return ['scancel', `--name=${name}`];
}

function quoteForShell(argument: string): string {
  return `'${argument.replaceAll("'", "'\\''")}'`;
}
