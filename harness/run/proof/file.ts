// What a solver leaves at the path of its proof, which may be anything.
import { constants, lstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { messageOf } from '../../../formula/errors.ts';
import type { ProofCheck } from '../../experiment/proof.ts';

const SIZE_POLL_MS = 200;
const TAIL_BYTES = 4096;

/** Empties a proof whenever it is past its limit, so that it cannot fill the disk. The result ends that, and says if it ever was. */
export function boundSize(path: string, sizeMb: number): () => Promise<boolean> {
  let wasTooLarge = false;
  let polling: Promise<void> | undefined;
  const poll = async (): Promise<void> => {
    const isOver = ({ size }: { size: number }): boolean => size > sizeMb * 2 ** 20;
    if (!isOver(lstatSync(path))) return;
    const file = await open(path, constants.O_WRONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      // With a second name, it is somebody's file to keep.
      const stats = await file.stat();
      if (!stats.isFile() || stats.nlink > 1) return;
      wasTooLarge = true;
      await file.truncate();
    } finally {
      await file.close();
    }
  };
  const timer = setInterval(() => {
    // Most often there is no proof yet. Any other fault shows when it is inspected.
    polling ??= poll()
      .catch(() => {})
      .finally(() => (polling = undefined));
  }, SIZE_POLL_MS);
  return async () => {
    clearInterval(timer);
    await polling;
    return wasTooLarge;
  };
}

/** Its size, or why it cannot go to the checker. A solver that `wasCutOff` is not blamed for a proof with no end. */
export async function inspectProof(path: string, sizeMb: number, wasCutOff: boolean): Promise<number | ProofCheck> {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return notChecked('the solver wrote none');
    if (!stats.isFile()) {
      const kind = stats.isSymbolicLink() ? 'a link' : stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      return notChecked(`it is ${kind}, and not a plain file`);
    }
    if (stats.size > sizeMb * 2 ** 20) return tooLarge(sizeMb);
    const hasEnd = (await readTail(path, stats.size)).includes('end pseudo-Boolean proof');
    if (wasCutOff && !hasEnd) return notChecked('the solver was stopped before it had ended it');
    return stats.size > 0 ? stats.size : notChecked('it is empty');
  } catch (error) {
    return notChecked(`it cannot be read (${messageOf(error).split(',')[0]})`);
  }
}

export function notChecked(detail: string): ProofCheck {
  return { verdict: 'not-checked', detail };
}

export function tooLarge(sizeMb: number): ProofCheck {
  return { ...notChecked(`it passed the size limit of ${sizeMb} MiB`), exceeded: { sizeMb } };
}

async function readTail(path: string, size: number): Promise<string> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(TAIL_BYTES), 0, TAIL_BYTES, Math.max(0, size - TAIL_BYTES));
    return buffer.toString('latin1');
  } finally {
    await file.close();
  }
}
