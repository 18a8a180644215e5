import { relative, sep } from 'node:path';
import { isOnPaperClock } from '../experiment/clock.ts';
import type { CommandSpec, Experiment, SolverSpec } from '../experiment/experiment.ts';
import { describeInstance } from '../experiment/instance-info.ts';
import { groupBy } from '../experiment/look-up.ts';
import { describeProof } from '../experiment/proof.ts';
import type { RunRecord } from '../experiment/record.ts';
import { fetchFiles } from '../fetch/fetch-files.ts';
import { prepareSolver } from '../launch/readiness.ts';
import { DEFAULT_GRACE_SECONDS } from '../run/start.ts';
import { TRIAL_SECONDS, type Trials, withTrials } from './trials.ts';

const MOST_FILES_NAMED = 8;
const FORMATS = ['wcnf', 'wcnf-old', 'cnf'] as const;
/** Settings under which any model that a solver prints is heard. */
const LENIENT = { models: 'at-end', graceSeconds: 5 } as const;

export interface Diagnosis {
  subject: string;
  /** A `note` is worth knowing, and may be as intended. */
  level: 'ok' | 'note' | 'problem';
  text: string;
}

type Remark = Omit<Diagnosis, 'subject'>;

/** Says what would go wrong in an experiment, and which setting mends it. */
export async function examineExperiment(
  experiment: Experiment,
  signal: AbortSignal,
  tell: (diagnosis: Diagnosis) => void,
): Promise<void> {
  for (const text of experiment.warnings) tell({ subject: 'config', level: 'note', text });
  await withTrials(experiment, signal, async (trials) => {
    // One setting stands for its grid.
    for (const [spec] of groupBy(experiment.solvers, ({ name, setting }) => setting?.of ?? name).values()) {
      const remarks = [...(await examineSolver(spec, trials, experiment)), ...(await describeBuild(spec, experiment))];
      for (const remark of remarks) tell({ subject: spec.name, ...remark });
    }
  });
  await fetchFiles(experiment.instances, signal, (text) => tell({ subject: 'instances', level: 'ok', text }));
  for (const source of experiment.instances) if ('path' in source && !signal.aborted) await describeInstance(source);
  tell({ subject: 'instances', level: 'ok', text: `All ${experiment.instances.length} can be read.` });
}

async function describeBuild(spec: SolverSpec, { directory }: Experiment): Promise<Remark[]> {
  const state = 'command' in spec && (await prepareSolver(spec, directory));
  if (!state || 'unavailable' in state) return [];
  const names = state.build.files.map((file) => (file.startsWith(directory + sep) ? relative(directory, file) : file));
  const list = `${names.slice(0, MOST_FILES_NAMED).join(', ')}${names.length > MOST_FILES_NAMED ? ` and ${names.length - MOST_FILES_NAMED} more` : ''}`;
  return [{ level: 'ok', text: `Its hash covers ${list}. Name whatever else it loads or starts in "files".` }];
}

async function examineSolver(given: SolverSpec, trials: Trials, { limits }: Experiment): Promise<Remark[]> {
  // A formula this small would get billions of steps on the paper's clock.
  const spec =
    'options' in given && isOnPaperClock(given)
      ? { ...given, options: { ...given.options, clock: 'wall' as const } }
      : given;
  const remarks: Remark[] = [];
  const threads = 'options' in spec ? (spec.options.threads ?? 1) : 1;
  if (threads > (spec.cores ?? 1))
    remarks.push({ level: 'problem', text: `Its ${threads} threads would share a core. Set "cores": ${threads}.` });
  const easy = await trials.toItsEnd(spec);
  const lacking = Object.keys(spec.collect ?? {}).filter((name) => easy.statistics?.[name] === undefined);
  if (isSound(easy) && lacking.length > 0)
    remarks.push({ level: 'note', text: `On a tiny formula, its output has no number for ${lacking.join(', ')}.` });
  if (isSound(easy))
    return [
      ...remarks,
      { level: 'ok', text: 'It solves a tiny formula.' },
      ...examineProof(easy),
      await examineLimit(spec, trials, limits),
    ];
  const mended = 'command' in spec && easy.status !== 'unavailable' ? await findSettings(spec, trials) : undefined;
  if (!mended) return [...remarks, { level: 'problem', text: `On a tiny formula: ${describeFailure(easy)}` }];
  return [...remarks, { level: 'problem', text: mended.text }, await examineLimit(mended.spec, trials, limits)];
}

function examineProof({ proof }: RunRecord): Remark[] {
  if (!proof) return [];
  const level = proof.verdict === 'verified' ? 'ok' : proof.lackedChecker ? 'note' : 'problem';
  return [{ level, text: `On that formula, ${describeProof(proof)}.` }];
}

/** Looks for settings under which it answers the tiny formula. */
async function findSettings(
  spec: CommandSpec,
  trials: Trials,
): Promise<{ spec: CommandSpec; text: string } | undefined> {
  for (const format of [spec.format, ...FORMATS.filter((other) => other !== spec.format)]) {
    const record = await trials.toItsEnd({ ...spec, ...LENIENT, format });
    if (!isSound(record)) continue;
    if (format === spec.format) return { spec: { ...spec, ...LENIENT }, text: adviseOnLateModel(spec, record) };
    return { spec: { ...spec, format }, text: `It cannot read "${spec.format}". Set "format": "${format}".` };
  }
  return undefined;
}

async function examineLimit(spec: SolverSpec, trials: Trials, limits: number[]): Promise<Remark> {
  const record = await trials.intoALimit(spec);
  if (isSound(record)) {
    const streams = 'command' in spec && spec.models === 'at-end' && record.trace.length > 1 && limits.length > 1;
    if (record.proof && record.proof.verdict !== 'verified' && !record.proof.lackedChecker && !record.proof.exceeded)
      return {
        level: 'note',
        text: `When a limit stops it, ${describeProof(record.proof)}. A longer "graceSeconds" gives it time to end one.`,
      };
    if (streams)
      return {
        level: 'note',
        text: 'It prints models as it goes. With "models": "streamed", one run serves all limits.',
      };
    return { level: 'ok', text: 'It has a model when a limit stops it.' };
  }
  const lenient = 'command' in spec ? await trials.intoALimit({ ...spec, ...LENIENT }) : record;
  if ('command' in spec && isSound(lenient)) return { level: 'problem', text: adviseOnLateModel(spec, lenient) };
  if (lenient.status === 'no-answer' && !lenient.claimedTrace) {
    return {
      level: 'note',
      text: `It had no model at a limit, as is usual for an exact solver. ${lenient.hint ?? ''}`.trim(),
    };
  }
  return { level: 'problem', text: `When a limit stops it: ${describeFailure(lenient)}` };
}

function adviseOnLateModel(
  { models, graceSeconds = DEFAULT_GRACE_SECONDS }: CommandSpec,
  { trace }: RunRecord,
): string {
  const delay = Math.max(trace[trace.length - 1][0] - TRIAL_SECONDS, 0);
  // A real instance has a longer model to print.
  const safeGrace = Math.ceil(3 * delay);
  const settings = [
    models === 'streamed' && '"models": "at-end"',
    safeGrace > graceSeconds && `"graceSeconds": ${safeGrace}`,
  ].filter(Boolean);
  return `Its model comes ${delay.toFixed(2)} s after SIGTERM, and would be lost. Set ${settings.join(' and ') || 'a longer "graceSeconds"'}.`;
}

function isSound({ status }: RunRecord): boolean {
  return status === 'feasible' || status === 'optimal';
}

function describeFailure({ status, detail, hint }: RunRecord): string {
  return `${status}${detail ? ` (${detail})` : ''}. ${hint ?? ''}`.trim();
}
