import { codeOf, InputError, isDiskFull, isOutOfMemory, messageOf } from '../../../formula/errors.ts';
import { restartIfNeeded } from './address-space.ts';

/**
 * Runs a program to its exit code. A fault becomes a message and exit code 1. The exit is explicit, because a GPU
 * driver or an unread standard input can keep a finished process alive.
 */
export async function runToExit(program: () => Promise<number>): Promise<never> {
  // A reader that has left, as `head` does, changes neither the work nor its exit code.
  process.stdout.on('error', (error) => codeOf(error) === 'EPIPE' || fail(error));
  process.stderr.on('error', () => {});
  process.on('uncaughtException', fail);
  // A write past a file-size limit should fail like a full disk, not kill the process.
  process.on('SIGXFSZ', () => {});
  const exitCode = (await restartIfNeeded().catch(fail)) ?? (await program().catch(fail));
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
  process.exit(exitCode);
}

/** Exits once nobody reads standard output. This suits a program that has no other result. */
export function endWhenUnread(): void {
  process.stdout.on('error', () => process.exit(0));
}

/** The line that tells a user of a fault. */
export function describeFault(error: unknown): string {
  const isExpected = error instanceof InputError || isOutOfMemory(error) || codeOf(error) !== undefined;
  const hint = isExpected ? '' : ' (set TORCHMSAT_DEBUG=1 to see where)';
  const text = process.env.TORCHMSAT_DEBUG && error instanceof Error ? error.stack : explain(error) + hint;
  return `error: ${text}\n`;
}

function fail(error: unknown): never {
  process.stderr.write(describeFault(error));
  process.exit(1);
}

function explain(error: unknown): string {
  const { path = 'the output' } = Object(error) as NodeJS.ErrnoException;
  if (isDiskFull(error))
    return `There is no room on the disk for ${path}. Make room, or write elsewhere (${codeOf(error)}).`;
  if (codeOf(error) === 'EROFS')
    return `${path} is on a disk that cannot be written to. Write elsewhere, as with --out (EROFS).`;
  return messageOf(error);
}
