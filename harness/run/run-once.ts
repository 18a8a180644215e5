import { basename, dirname } from 'node:path';
import { normalize } from '../../formula/normalize.ts';
import { isProtocolExit } from '../../solvers/protocol/verdicts.ts';
import { withLookAhead } from '../experiment/clock.ts';
import { isKnownOptimal, isPaperInstance } from '../experiment/experiment.ts';
import { DEFAULT_PROOF_LIMITS, writesProof } from '../experiment/proof.ts';
import type { RunRecord } from '../experiment/record.ts';
import { lastLimit, type PlannedRun } from '../experiment/runs.ts';
import { printsModelAtEnd } from '../experiment/traits.ts';
import { formatCommand } from '../process/shell.ts';
import type { RunFiles } from '../store/run-files.ts';
import { Backlog } from './backlog.ts';
import { Collector } from './collector.ts';
import { Judge } from './judge.ts';
import { refuseFailedStart } from './machine-faults.ts';
import { checkProof } from './proof/check.ts';
import { boundSize, tooLarge } from './proof/file.ts';
import { describeJob, paperClockOf, type RunSetting } from './start.ts';
import { toRecord, withProof } from './to-record.ts';
import type { Ending, Job } from './watch/messages.ts';
import type { Watcher } from './watch/watcher.ts';

export interface RunResult extends RunFiles {
  record: RunRecord;
  /** It, or the check of its proof, may have ended on a signal that the harness did not send. */
  wasSignalled?: boolean;
}

/** Starts a solver, has it watched, judges its output and its proof, and makes its record. */
export async function runOnce(
  run: PlannedRun,
  setting: RunSetting,
  watcher: Watcher,
  signal: AbortSignal,
): Promise<RunResult> {
  const { spec, formula, scorer, place, cpus } = setting;
  const collector = new Collector();
  const judge = new Judge(formula, {
    // As in the Evaluation, a model that SIGTERM calls forth counts for the limit.
    deadline: printsModelAtEnd(spec) ? Infinity : lastLimit(run),
    limits: withLookAhead(spec, run.limits),
    clock: paperClockOf(setting),
    scorer,
    onLine: spec.collect && ((line) => collector.add(line)),
  });
  const job = describeJob(run, setting);
  if (job.isEchoed) process.stderr.write(`${printCommand(job)}\n`);
  const limits = { ...DEFAULT_PROOF_LIMITS, memoryMb: setting.memoryLimitMb, ...setting.proofLimits };
  const endBound = writesProof(spec) ? boundSize(place.proof, limits.sizeMb) : undefined;
  const ending = asOwnLimit(await watchAndJudge(job, setting, judge, watcher, signal).finally(endBound), job);
  refuseFailedStart(job, ending);
  judge.end(wasCutOff(ending, judge));
  let record = toRecord({ ...run, programHash: setting.programHash, command: job.command }, setting, judge, ending);
  if (endBound && !signal.aborted) {
    // The run's cores are still its own, so the check takes none from another.
    const checking = {
      formula: normalize(formula),
      folder: dirname(place.proof),
      judge,
      limits,
      cpus,
      watcher,
      signal,
    };
    const proof = (await endBound())
      ? tooLarge(limits.sizeMb)
      : await checkProof(place.proof, { ...checking, wasCutOff: ending.stoppedFor !== undefined });
    record = withProof(record, proof);
  }
  const stderr = ending.stderrTail && `[standard error]\n${ending.stderrTail}`;
  return {
    record: { ...record, statistics: spec.collect && (await collector.read(spec.collect, ending.stderrTail)) },
    models: judge.models,
    log: `${judge.log}${stderr}`,
    wasSignalled:
      (!ending.stoppedFor && (judge.statistics.get('stopped-by') === 'aborted' || ending.signal !== undefined)) ||
      (record.proof?.verdict === 'not-checked' && record.proof.checker !== undefined),
  };
}

async function watchAndJudge(
  job: Job,
  setting: RunSetting,
  judge: Judge,
  watcher: Watcher,
  signal: AbortSignal,
): Promise<Ending> {
  const { facts, formula, stopsAtOptimum } = setting;
  const finalCosts = stopsAtOptimum ? ['0', ...(facts.isProven && facts.bestKnown ? [facts.bestKnown] : [])] : [];
  const backlog = new Backlog(judge, formula, finalCosts);
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  // A moment for an `s` line that is on its way, where the claim of a proof is of interest.
  const lastWordMs = isPaperInstance(facts) ? 0 : 100;
  let lastWord: NodeJS.Timeout | undefined;
  signal.addEventListener('abort', abort);
  if (signal.aborted) abort();
  try {
    const ending = await watcher.run(job, stop.signal, (chunk, seconds) => {
      backlog.add(chunk, seconds);
      if (judge.fault) abort();
      if (stopsAtOptimum && judge.best && isKnownOptimal(facts, judge.best.cost))
        lastWord ??= setTimeout(abort, lastWordMs);
    });
    if (!signal.aborted) backlog.flush();
    return ending;
  } finally {
    clearTimeout(lastWord);
    signal.removeEventListener('abort', abort);
  }
}

/** A solver that answers SIGTERM with its `s` line and a clean exit has had its say. */
function wasCutOff({ stoppedFor, exitCode }: Ending, judge: Judge): boolean {
  return (
    !isProtocolExit(exitCode) || (stoppedFor !== undefined && (stoppedFor !== 'time' || judge.claim === undefined))
  );
}

/** `timeout`, which the Evaluation's rules recommend, has exit codes of its own for a solver that it has stopped. */
function asOwnLimit(ending: Ending, { command: [program] }: Job): Ending {
  const { exitCode = 0, signal, hadMemoryShortage } = ending;
  const wasKilled =
    /^g?timeout$/.test(basename(program)) &&
    !hadMemoryShortage &&
    (signal === 'SIGKILL' || [137, 143].includes(exitCode));
  return exitCode === 124 || wasKilled ? { ...ending, stoppedFor: ending.stoppedFor ?? 'time' } : ending;
}

function printCommand({ command, environment = {}, workingDirectory }: Job): string {
  const variables = Object.entries(environment).map(([name, value]) => `${name}=${value}`);
  return `${workingDirectory ? `In ${workingDirectory}: ` : ''}${formatCommand(['env', ...variables, ...command])}`;
}
