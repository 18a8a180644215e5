import type { Formula, Model } from '../formula/formula.ts';
import { isProtocolExit } from '../solvers/protocol/verdicts.ts';
import type { Launcher } from '../solvers/runtime/process/launcher.ts';
import { listCheckpoints, paperRateOf } from './clock.ts';
import { type InstanceFacts, isKnownOptimal, type SolverSpec } from './experiment.ts';
import { Judge } from './judge.ts';
import { lastLimit, type PlannedRun } from './plan.ts';
import { type Ending, type Supervision, supervise } from './process/supervise.ts';
import type { RunRecord, Status } from './record.ts';
import { printsModelAtEnd } from './solvers.ts';

export interface RunSetting extends Pick<Supervision, 'core' | 'memoryLimitMb' | 'watchdog' | 'signal'> {
  launcher: Launcher;
  spec: SolverSpec;
  facts: InstanceFacts;
  formula: Formula;
  file: string;
  outputLimitMb?: number;
}

export interface RunResult {
  record: RunRecord;
  model?: Model;
  /** It ended on a signal that the harness did not send. */
  wasSignalled?: boolean;
}

/** Short enough that a solver which ignores SIGTERM is gone within a quarter of a second of its limit. */
const DEFAULT_GRACE_SECONDS = 0.15;

/** Starts a solver, judges its output as it comes, and says how the run went. */
export async function runOnce(run: PlannedRun, setting: RunSetting): Promise<RunResult> {
  const { launcher, spec, facts, formula, file, core, memoryLimitMb, watchdog, signal } = setting;
  const limitSeconds = lastLimit(run);
  const bestKnown = facts.bestKnown === undefined ? undefined : BigInt(facts.bestKnown);
  const clockRate = paperRateOf(spec);
  const clock =
    clockRate === undefined ? undefined : { rate: clockRate, entries: formula.variableCount * formula.clauseCount };
  // As in the Evaluation, a model that SIGTERM calls forth counts for the limit.
  const judge = new Judge(formula, bestKnown, printsModelAtEnd(spec) ? Infinity : limitSeconds, clock);
  const isOptimal = (): boolean => judge.best !== undefined && isKnownOptimal(facts, judge.best.cost);
  const ending = await supervise({
    command: launcher.command({
      file,
      seed: run.seed,
      limitSeconds,
      checkpoints: clock && listCheckpoints(spec, run.limits, clock),
    }),
    workingDirectory: launcher.workingDirectory,
    environment: launcher.environment,
    limitSeconds: clock ? Math.max(limitSeconds, 60) : limitSeconds,
    graceSeconds: launcher.graceSeconds ?? DEFAULT_GRACE_SECONDS,
    outputLimitBytes: (setting.outputLimitMb ?? 64 + (2000 * formula.variableCount) / 2 ** 20) * 2 ** 20,
    ...{ core, memoryLimitMb, watchdog, signal },
    onOutput(chunk, seconds) {
      judge.write(chunk, seconds);
      return judge.fault !== undefined || isOptimal();
    },
  });
  judge.end(wasCutOff(ending, judge));
  const { status, detail } = decideStatus(judge, ending, isOptimal(), memoryLimitMb);
  const isFailure = !['optimal', 'feasible', 'unsatisfiable'].includes(status);
  const record: RunRecord = {
    ...run,
    status,
    trace: judge.fault ? [] : judge.trace,
    clockRate,
    laterTrace: !judge.fault && judge.laterTrace.length > 0 ? judge.laterTrace : undefined,
    detail,
    claim: judge.claim,
    wallSeconds: Number(ending.wallSeconds.toFixed(3)),
    cpuSeconds: Number(ending.cpuSeconds.toFixed(2)),
    peakMemoryMb: Number(ending.peakMemoryMb.toFixed(1)),
    ...{ memoryLimitMb, core, device: launcher.device, steps: judge.steps, searchSeconds: judge.searchSeconds },
    stderrTail: (isFailure && ending.stderrTail) || undefined,
  };
  const wasSignalled = !ending.stoppedFor && (judge.wasAborted || ending.signal !== undefined);
  return { record, model: judge.fault ? undefined : judge.best?.model, wasSignalled };
}

/** A solver that answers SIGTERM with its `s` line and a clean exit has had its say. */
function wasCutOff({ stoppedFor, exitCode }: Ending, judge: Judge): boolean {
  return (
    !isProtocolExit(exitCode) || (stoppedFor !== undefined && (stoppedFor !== 'time' || judge.claim === undefined))
  );
}

function decideStatus(
  judge: Judge,
  ending: Ending,
  isOptimal: boolean,
  memoryLimitMb: number,
): { status: Status; detail?: string } {
  const { stoppedFor, exitCode, signal } = ending;
  if (judge.fault) return { status: 'invalid', detail: judge.fault };
  if (isOptimal) return { status: 'optimal' };
  if (stoppedFor === 'memory')
    return { status: 'memory-out', detail: `it passed the memory limit of ${memoryLimitMb} MiB` };
  if (stoppedFor === 'output') return { status: 'output-limit', detail: 'it passed the limit on output' };
  if (!stoppedFor && !isProtocolExit(exitCode)) {
    const how = signal
      ? `died of ${signal}`
      : exitCode === undefined
        ? 'could not be started'
        : `exited with code ${exitCode}`;
    return { status: 'crashed', detail: `it ${how}` };
  }
  if (judge.claim === 'UNSATISFIABLE') return { status: 'unsatisfiable' };
  return { status: judge.best ? 'feasible' : 'no-answer' };
}
