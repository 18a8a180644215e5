import { styleText } from 'node:util';
import { isReplay } from '../../harness/experiment/clock.ts';
import type { Experiment } from '../../harness/experiment/experiment.ts';
import { usesGpu } from '../../harness/experiment/traits.ts';
import { prepareSolver } from '../../harness/launch/readiness.ts';
import { printable } from '../../reports/formats/text.ts';
import { GPU_CLAIM_COMMAND, GPU_PROCEDURE } from '../../reports/paper/published.ts';
import { UNUSABLE } from '../../solvers/paper/gpu/probe/choose.ts';
import { describeDevice } from '../../solvers/runtime/process/launcher.ts';

/** The plan's lines on which GPU the runs get, or why they get none. */
export async function describeGpu({ solvers, directory, whyNoGpu }: Experiment, isLocal: boolean): Promise<string[]> {
  const onGpu = solvers.filter(usesGpu);
  if (onGpu.length > 0 && !isLocal) return ['GPU: each GPU run asks Slurm for one, and tests it on its node'];
  const paragraphs = new Set(whyNoGpu ? [describeAbsence(whyNoGpu, 'The GPU solvers are left out')] : []);
  let hasGpu = false;
  for (const spec of onGpu) {
    const state = await prepareSolver(spec, directory, false);
    if ('unavailable' in state) paragraphs.add(describeAbsence(state.unavailable, 'Its runs will be "unavailable"'));
    if ('unavailable' in state || !state.launcher.device) continue;
    const { device, passedOver = [] } = state.launcher;
    hasGpu ||= !device.isSoftware;
    const heading = `GPU: ${describeDevice(device)}. It has passed its self-test, and its runs take turns`;
    paragraphs.add([heading, ...passedOver.map((reason) => `  Not used: ${reason}`)].map(printable).join('\n'));
  }
  if (hasGpu && solvers.some(isReplay) && !solvers.some(({ name }) => name === GPU_PROCEDURE))
    paragraphs.add(`This does not test the paper's claim about GPUs. "${GPU_CLAIM_COMMAND}" does`);
  return [...paragraphs];
}

function describeAbsence(reason: string, consequence: string): string {
  const [finding, ...causes] = printable(reason).split(/ (?=CUDA: |WebGPU: |--allow-software-gpu )/);
  const heading = finding.startsWith(UNUSABLE) ? shout(`WARNING: ${finding} ${consequence}`) : `GPU: none. ${finding}`;
  return [heading, ...causes.map((cause) => `  ${cause}`)].join('\n');
}

function shout(text: string): string {
  return process.stdout.isTTY && process.stderr.isTTY && process.stderr.hasColors()
    ? styleText(['bold', 'red'], text)
    : text;
}
