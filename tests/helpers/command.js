// The command in the tests' own process. Its code is loaded and optimised there, so a report takes a fifth of the time.
import { Readable } from 'node:stream';
import pLimit from 'p-limit';
import { vi } from 'vitest';
import { COMMANDS } from '../../dist/cli/commands/all.js';
import { dispatch } from '../../dist/cli/dispatch.js';
import { describeFault } from '../../dist/solvers/runtime/process/exit.js';
import './crowded.js';

/** A command takes over the arguments, the folder and the streams of the process. */
const inTurn = pLimit(1);

/** Returns what `startTorchmsat` would. It does not suit `solve`, whose clock and signals are those of the process. */
export function torchmsat(args, { cwd = '.', input = '', ...others } = {}) {
  if (Object.keys(others).length > 0) throw new Error('This call needs startTorchmsat.');
  return inTurn(async () => {
    const before = { argv: process.argv, cwd: process.cwd(), hangUps: process.listeners('SIGHUP') };
    const output = { stdout: '', stderr: '' };
    const capture = (name) =>
      vi.spyOn(process[name], 'write').mockImplementation((text) => {
        output[name] += Buffer.from(text).toString();
        return true;
      });
    const stdin = vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input)]));
    // yargs prints its help with the console, which Vitest has taken over.
    const log = vi.spyOn(console, 'log').mockImplementation((text) => process.stdout.write(`${text}\n`));
    const spies = [stdin, log, capture('stdout'), capture('stderr')];
    process.argv = [process.execPath, 'torchmsat', ...args];
    try {
      process.chdir(cwd);
      const exitCode = await dispatch(COMMANDS).catch((error) => {
        output.stderr += describeFault(error);
        return 1;
      });
      return { exitCode, stdout: output.stdout.replace(/\n$/, ''), stderr: output.stderr.replace(/\n$/, '') };
    } finally {
      for (const spy of spies) spy.mockRestore();
      for (const listener of process.listeners('SIGHUP').slice(before.hangUps.length)) process.off('SIGHUP', listener);
      process.argv = before.argv;
      process.chdir(before.cwd);
    }
  });
}
