import { findTorch } from '../../dist/bench/torch.js';
import { findVeripb, HOW_TO_GET_VERIPB } from '../../dist/harness/launch/veripb.js';
import { findProgram } from '../../dist/harness/process/programs.js';
import { findPython } from '../../dist/solvers/pysat/environment.js';

/** Skips a test whose dependency is missing, and says why. In CI it fails instead. */
export function need(context, isThere, reason) {
  if (isThere) return;
  if (process.env.CI) throw new Error(`A dependency is missing: ${reason}`);
  context.skip(reason);
}

export function needPrograms(context, ...names) {
  for (const name of names) need(context, findProgram(name), `${name} is not on the PATH`);
}

export async function needPysat(context) {
  const python = await findPython(true).catch((error) => error);
  need(context, python.executable, python.message);
  return python.executable;
}

export function needVeripb(context) {
  const { program, unavailable } = findVeripb();
  need(context, program, `${unavailable}. ${HOW_TO_GET_VERIPB}`);
}

export function needLinux(context) {
  need(context, process.platform === 'linux', 'this test reads /proc');
}

let torch;

export async function needTorch(context) {
  torch ??= await findTorch();
  need(context, torch, 'no python3 has PyTorch');
  return torch.python;
}
