import { isProtocolExit } from '../../solvers/protocol/verdicts.ts';
import { isKnownOptimal, isPaperInstance } from '../experiment/experiment.ts';
import { certifies, type ProofCheck } from '../experiment/proof.ts';
import { finalCost, type RunRecord } from '../experiment/record.ts';
import type { PlannedRun } from '../experiment/runs.ts';
import { printsModelAtEnd } from '../experiment/traits.ts';
import { explainFailure } from './hints.ts';
import type { Judge } from './judge.ts';
import { paperClockOf, type RunContext } from './start.ts';
import type { Ending } from './watch/messages.ts';

/** Past any of these, a run is disturbed. */
export const TOLERANCE = {
  /** The delay of a limit. */
  lateSeconds: 0.25,
  /** A standstill of the machine. */
  pausedSeconds: 0.75,
  /** The wait for a core, which must also be above `waitShare` of the run's time. */
  waitSeconds: 0.25,
  waitShare: 0.1,
};

export function toRecord(
  run: PlannedRun & Pick<RunRecord, 'programHash' | 'command'>,
  context: RunContext,
  judge: Judge,
  ending: Ending,
): RunRecord {
  const { spec, launcher, cpus, memoryLimitMb } = context;
  const { status, detail } = decideStatus(context, judge, ending);
  const isFailure = !['optimal', 'feasible', 'unsatisfiable'].includes(status);
  const clockRate = paperClockOf(context)?.rate;
  // A claim of the optimum is about the solver's best model, which may have come too late to count.
  const claim = judge.claim === 'OPTIMUM FOUND' && judge.lowestCost !== judge.best?.cost ? undefined : judge.claim;
  const wasStopped = ending.stoppedFor === 'request' && !judge.fault && !claim;
  const statistic = (name: string): number | undefined =>
    judge.statistics.has(name) ? Number(judge.statistics.get(name)) : undefined;
  const unlessEmpty = <Item>(items: Item[], isWanted: boolean): Item[] | undefined =>
    isWanted && !judge.fault && items.length > 0 ? items : undefined;
  return {
    ...run,
    status,
    trace: judge.fault ? [] : judge.trace,
    lateModelCost: judge.lateModelCost?.toString(),
    clockRate,
    laterTrace: unlessEmpty(judge.laterTrace, clockRate !== undefined),
    claimedTrace: unlessEmpty(judge.claimedTrace, printsModelAtEnd(spec)),
    detail,
    ...(isFailure && explainFailure(status, context, judge, ending)),
    claim,
    claimSeconds: claim && round(judge.claimSeconds ?? 0, 3),
    stoppedAtOptimum: wasStopped || (status === 'optimal' ? false : undefined),
    lowerBound: judge.lowerBound,
    disturbed: findDisturbance(ending, clockRate !== undefined),
    wallSeconds: round(ending.wallSeconds, 3),
    cpuSeconds: launcher.isOutOfReach ? undefined : round(ending.cpuSeconds, 2),
    waitSeconds: round(ending.waitSeconds, 2),
    lateSeconds: round(ending.lateSeconds, 3),
    peakMemoryMb: launcher.isOutOfReach ? undefined : round(ending.peakMemoryMb, 1),
    memoryLimitMb,
    core: cpus[0],
    cpus: cpus.length > 1 ? cpus : undefined,
    device: launcher.device,
    steps: statistic('steps'),
    searchSeconds: statistic('search-seconds'),
    stderrTail: (isFailure && ending.stderrTail) || undefined,
  };
}

export function withProof(record: RunRecord, proof: ProofCheck): RunRecord {
  const isOptimal = record.status === 'feasible' && certifies(proof, finalCost(record));
  return { ...record, ...(isOptimal && { status: 'optimal', stoppedAtOptimum: false }), proof };
}

function decideStatus(
  { facts, memoryLimitMb }: RunContext,
  judge: Judge,
  ending: Ending,
): Pick<RunRecord, 'status' | 'detail'> {
  const { stoppedFor, exitCode } = ending;
  if (judge.fault) return { status: 'invalid', detail: judge.fault };
  // Only the optima of the paper's instances are certain. A table of best costs may be wrong, so it is left out here,
  // and the report compares costs with it.
  const certain = isPaperInstance(facts) ? facts : { name: facts.name };
  if (judge.best && isKnownOptimal(certain, judge.best.cost)) return { status: 'optimal', detail: judge.note };
  if (stoppedFor === 'memory')
    return { status: 'memory-out', detail: `it passed the memory limit of ${memoryLimitMb} MiB` };
  if (stoppedFor === 'output') return { status: 'output-limit', detail: 'it passed the limit on output' };
  if (!stoppedFor && !isProtocolExit(exitCode)) return { status: 'crashed', detail: describeCrash(ending) };
  if (judge.claim === 'UNSATISFIABLE') return { status: 'unsatisfiable' };
  return judge.best ? { status: 'feasible', detail: judge.note } : { status: 'no-answer' };
}

function describeCrash({ signal, exitCode }: Ending): string {
  if (signal) return `it died of ${signal}`;
  return exitCode === undefined ? 'it could not be started' : `it exited with code ${exitCode}`;
}

function findDisturbance(
  { stoppedFor, signal, exitCode, hadMemoryShortage, lateSeconds, pausedSeconds, waitSeconds, wallSeconds }: Ending,
  isOnPaperClock: boolean,
): string | undefined {
  if (hadMemoryShortage && !stoppedFor && (signal === 'SIGKILL' || exitCode === 137))
    return 'the machine ran out of memory, and it was killed below its own limit';
  if (isOnPaperClock)
    return stoppedFor === 'time'
      ? `the wall clock stopped it after ${wallSeconds.toFixed(0)} s, short of its steps`
      : undefined;
  if (lateSeconds > TOLERANCE.lateSeconds) return `a limit was ${lateSeconds.toFixed(2)} s late`;
  if (pausedSeconds > TOLERANCE.pausedSeconds) return `the machine stood still for ${pausedSeconds.toFixed(1)} s`;
  if (waitSeconds > Math.max(TOLERANCE.waitSeconds, TOLERANCE.waitShare * wallSeconds))
    return `it waited for its core for ${waitSeconds.toFixed(2)} of its ${wallSeconds.toFixed(2)} s`;
  return undefined;
}

function round(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}
