// The check of a proof that the user has saved.
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, isDiskFull } from '../../formula/errors.ts';
import type { Formula } from '../../formula/formula.ts';
import { describeReadFault, openFile } from '../../formula/read/bytes.ts';
import { decompress } from '../../formula/read/decompress.ts';
import { DEFAULT_PROOF_LIMITS, type ProofCheck, type ProofLimits } from '../experiment/proof.ts';
import { defaultMemoryLimitMb } from '../machine/memory.ts';
import type { Judge } from '../run/judge.ts';
import { checkProof } from '../run/proof/check.ts';
import { Watcher } from '../run/watch/watcher.ts';

export interface SavedProof {
  path: string;
  limits: ProofLimits;
}

/** Checks a proof against the clauses as they stand in the file. VeriPB reads no pipe or archive, so it gets a copy. */
export async function checkSavedProof(saved: SavedProof, formula: Formula, judge: Judge): Promise<ProofCheck> {
  const {
    seconds = DEFAULT_PROOF_LIMITS.seconds,
    sizeMb = DEFAULT_PROOF_LIMITS.sizeMb,
    memoryMb = defaultMemoryLimitMb(1),
  } = saved.limits;
  const folder = mkdtempSync(join(tmpdir(), 'torchmsat-proof-'));
  const watcher = Watcher.open();
  // The watcher ends the checker and removes the copy, even after Ctrl-C.
  watcher.guard({ folder });
  try {
    const copy = join(folder, 'proof.pbp');
    await unpack(saved.path, copy, sizeMb * 2 ** 20);
    const limits = { seconds, sizeMb, memoryMb };
    const { signal } = new AbortController();
    return await checkProof(copy, { formula, judge, folder, limits, cpus: [], watcher, signal });
  } finally {
    watcher.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The copy ends just past `mostBytes`, which is enough to show that the proof is too large. */
async function unpack(path: string, copy: string, mostBytes: number): Promise<void> {
  const source = path === '-' ? process.stdin : openFile(path);
  async function* read(): AsyncGenerator<Uint8Array> {
    let total = 0;
    for await (const chunk of decompress(source)) {
      yield chunk;
      total += chunk.length;
      if (total > mostBytes) return;
    }
  }
  try {
    await pipeline(read, createWriteStream(copy));
  } catch (error) {
    throw isDiskFull(error)
      ? new InputError(`There is no room for the proof in ${tmpdir()}; TMPDIR can name another folder.`)
      : describeReadFault(path, error);
  } finally {
    source.destroy();
  }
}
