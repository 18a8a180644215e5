// What becomes of each record when an experiment takes up a folder, and what is left to run. It only decides, so a dry
// run says what the real one does.

import { InputError } from '../../formula/errors.ts';
import { type Experiment, listNamed } from '../experiment/experiment.ts';
import type { InstanceInfo } from '../experiment/instance-info.ts';
import { byName, groupBy } from '../experiment/look-up.ts';
import { type RunRecord, wasStoppedInError } from '../experiment/record.ts';
import { type PlannedRun, planRuns, runKey, type Shard } from '../experiment/runs.ts';
import { canBeCheckedNow } from '../launch/veripb.ts';
import { compareLimits, compareSolvers, findConflicts, listDifferences } from '../store/differences.ts';
import { shortHash } from '../store/file-names.ts';
import type { RunFolder } from '../store/folder.ts';
import { buildOf, entryNameOf, isOtherBuild } from '../store/identity.ts';
import type { Manifest, SolverInfo } from '../store/manifest.ts';
import { mayRestOnTable } from '../store/old-judgements.ts';
import type { Rearrangement } from '../store/rearrange.ts';
import { unite } from '../store/unite.ts';
import { GiveUpRule } from './give-up.ts';

/** The finished runs that are to be done again. A grid's name stands for all its settings. */
export interface Redo {
  disturbed?: boolean;
  solvers?: string[];
  /** Solvers whose runs, if they have changed since, stay in the folder under another name. */
  keepOld?: string[];
  /** Another stage of the same command follows, so the redoing is not finished with this one. */
  hasSequel?: boolean;
}

export interface Resumption extends Rearrangement {
  missing: PlannedRun[];
  doneCount: number;
  /** It has heard of the records that stand. */
  rule: GiveUpRule;
  notices: string[];
}

/** What is true now. */
export interface Present {
  experiment: Experiment;
  own: Manifest;
  /** The folder's settings that their grids no longer list, with today's hashes. They still compete for the pick. */
  dropped: SolverInfo[];
}

/** It throws if the folder's runs cannot go together with the experiment as it is now. */
export function resume(
  folder: string,
  { experiment, own, dropped }: Present,
  earlier: RunFolder | undefined,
  asked: Redo,
  shard?: Shard,
): Resumption {
  const { manifest: old = own, records = [] } = earlier ?? {};
  const all = [...own.solvers, ...dropped];
  const redo = { ...asked, solvers: listNamed(all, asked.solvers ?? []), keepOld: listNamed(all, asked.keepOld ?? []) };
  const plan = planRuns(experiment, shard);
  const isRetried = findRetried(experiment, plan, redo);
  const fates = new Map(
    records.map((record): [RunRecord, RunRecord | undefined] => [
      record,
      record.status === 'unavailable' && isRetried(record) ? undefined : record,
    ]),
  );
  const solvers = new Map(old.solvers.map((solver) => [solver.name, solver]));
  const recordsOf = groupBy(records, ({ solver }) => solver);
  const notices = all.flatMap((solver) => settleSolver(solver, { folder, fates, recordsOf, solvers, redo }));

  const rule = new GiveUpRule(experiment, plan);
  const planned = new Set(plan.map(runKey));
  // Only now, since a kept build's runs cannot be done again, and those of a build that has come back can.
  for (const [before, record] of fates) {
    if (record && isRetried(record)) fates.set(before, undefined);
    else if (record) rule.note(record);
  }
  // A skipped run gets its turn if today's rule allows it.
  for (const [before, record] of fates)
    if (record?.status === 'skipped' && planned.has(runKey(record)) && typeof rule.decide(record) !== 'object')
      fates.set(before, undefined);
  const standing = [...fates.values()].filter((record) => record !== undefined);
  const done = new Set(standing.map(runKey));
  const missing = plan.filter((run) => !done.has(runKey(run)));
  // What nothing will run again is listed only as long as it has runs.
  const withRuns = new Set(standing.map(({ solver }) => solver));
  for (const { name } of [...dropped, ...[...solvers.values()].filter(({ keptFrom }) => keptFrom)])
    if (!withRuns.has(name)) solvers.delete(name);
  const manifest = earlier ? growManifest(folder, { ...old, solvers: [...solvers.values()] }, own, missing) : own;
  // Until all of it is finished, the same --redo goes on where it was.
  const redone = new Set(
    own.solvers.flatMap(({ name }) => (redo.solvers.includes(name) || solvers.get(name)?.isBeingRedone ? name : [])),
  );
  const isUnfinished = redo.hasSequel || missing.some(({ solver }) => redone.has(solver));
  manifest.solvers = manifest.solvers.map((solver) =>
    redone.has(solver.name) ? { ...solver, isBeingRedone: isUnfinished || undefined } : solver,
  );
  return { manifest, fates, missing, doneCount: plan.length - missing.length, rule, notices: [...new Set(notices)] };
}

/**
 * What was unavailable gets another try, as it may be installed now. So does a run that a table of best costs cut short,
 * and one whose proof can be checked at last, since proofs are not kept.
 */
function findRetried(
  { instances, proofLimits }: Experiment,
  plan: PlannedRun[],
  redo: Redo,
): (record: RunRecord) => boolean {
  const [planned, instanceOf] = [new Set(plan.map(runKey)), byName(instances)];
  return (record) =>
    planned.has(runKey(record)) &&
    (record.status === 'unavailable' ||
      Boolean(redo.disturbed && record.disturbed) ||
      wasStoppedInError(record, instanceOf(record.instance)) ||
      (record.proof !== undefined && canBeCheckedNow(record.proof, proofLimits)) ||
      mayRestOnTable(record));
}

interface Settlement {
  folder: string;
  /** Each of the folder's records as it is to be. Undefined if it is replaced. */
  fates: Map<RunRecord, RunRecord | undefined>;
  /** By the name that they have now. */
  recordsOf: Map<string, RunRecord[]>;
  solvers: Map<string, SolverInfo>;
  redo: Redo;
}

/** The one rule for a solver that may have changed. Returns what the user should be told. */
function settleSolver(now: SolverInfo, settlement: Settlement): string[] {
  const { folder, fates, recordsOf, solvers, redo } = settlement;
  const { name } = now;
  const related = [...solvers.values()].flatMap((one) =>
    one.name === name || one.keptFrom === name ? (recordsOf.get(one.name) ?? []) : [],
  );
  const runsOf = (solver: string): RunRecord[] => related.filter((record) => fates.get(record)?.solver === solver);
  const listOutdated = (solver: SolverInfo): RunRecord[] =>
    compareSolvers(solver, { ...now, name: solver.name }).length > 0
      ? runsOf(solver.name)
      : runsOf(solver.name).filter((record) => isOtherBuild(buildOf(record, solver), now.programHash));
  const before = solvers.get(name);
  if (!before) return [];
  const outdated = listOutdated(before);
  const notices = redo.keepOld?.includes(name) ? keepAside(outdated, before, settlement) : [];
  if (redo.solvers?.includes(name)) {
    for (const record of before.isBeingRedone ? listOutdated(before) : runsOf(name)) fates.set(record, undefined);
  } else if (outdated.length > 0 && notices.length === 0) {
    // Other settings are refused with their differences listed.
    if (compareSolvers(before, now).length > 0) return [];
    const change = `The program of ${entryNameOf(now)} has changed since its runs in ${folder}.`;
    const quoted = JSON.stringify(entryNameOf(now));
    const advice = `Add --keep-old ${quoted} to set the old runs beside new ones, or --redo ${quoted} to replace them.`;
    if ('command' in now) throw new InputError(`${change} ${advice}`);
    // A built-in solver changes with any upgrade of the package, which must not cost its runs.
    return [`${change} Those runs stand, and any new ones join them. ${advice}`];
  }
  if (runsOf(name).length > 0 && outdated.length === 0) return notices;
  solvers.set(name, { ...now, isBeingRedone: before.isBeingRedone });
  // A build that comes back finds its runs again.
  const isToday = (twin: SolverInfo): boolean =>
    twin.keptFrom === name &&
    twin.programHash === now.programHash &&
    runsOf(twin.name).length > 0 &&
    listOutdated(twin).length === 0;
  const twin = runsOf(name).length === 0 && !redo.solvers?.includes(name) && [...solvers.values()].find(isToday);
  if (!twin) return notices;
  for (const record of runsOf(twin.name)) fates.set(record, { ...record, solver: name });
  solvers.set(name, { ...now, otherBuilds: twin.otherBuilds });
  return [
    ...notices,
    `The runs of ${entryNameOf(twin)} are of today's build, and count for ${entryNameOf(now)} again.`,
  ];
}

/** Each old build gets a name of its own, so that the report compares it with the new. */
function keepAside(outdated: RunRecord[], before: SolverInfo, { fates, recordsOf, solvers }: Settlement): string[] {
  return [...groupBy(outdated, (record) => buildOf(record, before))].map(([programHash, records]) => {
    const { isBeingRedone: _, ...old } = { ...before, programHash };
    // The settings of a grid get the same suffix, and so stay one grid.
    const build = old.setting ? [old.setting.of, programHash] : old;
    let suffix = '';
    for (let turn = 0; !suffix || [...recordsOf.keys()].some((name) => name.endsWith(suffix)); turn++)
      suffix = `@${shortHash(JSON.stringify([build, turn])).slice(0, 6)}`;
    const kept = { ...old, name: before.name + suffix, keptFrom: before.name };
    solvers.set(kept.name, kept);
    for (const record of records) fates.set(record, { ...record, solver: kept.name });
    return `The old runs of ${entryNameOf(before)} are kept as ${entryNameOf(kept)}.`;
  });
}

/** The manifest of the grown folder. Solvers, instances and seeds may come and go, but a name keeps its meaning. */
function growManifest(folder: string, earlier: Manifest, next: Manifest, missing: PlannedRun[]): Manifest {
  const { solvers } = earlier;
  const isWidened = next.solvers.some(({ name }) => !solvers.some((solver) => solver.name === name));
  // What the experiment now says of an instance's best cost replaces what was said, even if that is nothing.
  const listed = new Set(next.instances.map(({ name }) => name));
  const instances = earlier.instances.map((instance) => ({
    ...instance,
    ...(listed.has(instance.name) && { bestKnown: undefined, isProven: undefined }),
    // It was for all the solvers that there were. A new one owes it a run only if the experiment says so.
    onlyFor: instance.onlyFor ?? (isWidened ? solvers.map(({ name }) => name) : undefined),
  }));
  const old = { ...earlier, instances };
  const conflicts = [...compareLimits(old, next), ...findConflicts(old, next)];
  if (conflicts.length > 0) {
    throw new InputError(
      `${folder} holds results of other settings:${listDifferences(conflicts)}\n` +
        'Choose another folder with --out. "torchmsat merge" joins folders with different limits. For a changed solver, ' +
        '--keep-old sets its old runs beside the new, and --redo replaces them.',
    );
  }
  // A build that does no run is not mentioned.
  const isToRun = new Set(missing.map(({ solver }) => solver));
  const current = next.solvers.map(
    (solver) => (!isToRun.has(solver.name) && solvers.find(({ name }) => name === solver.name)) || solver,
  );
  const { name, description, ranking, proofLimits } = next;
  const united = unite(old, { ...next, solvers: current });
  const heldOut = next.heldOut && united.heldOut;
  return { ...united, name, description, ranking, proofLimits, heldOut, instances: withoutFormerPicks(united, next) };
}

/** Once a grid has another pick, its former one owes the held-out side no more runs. */
function withoutFormerPicks({ instances, solvers }: Manifest, next: Manifest): InstanceInfo[] {
  const gridOf = new Map(solvers.map(({ name, setting }) => [name, setting?.of]));
  const heldOut = next.instances.filter(({ family = '' }) => next.heldOut?.includes(family));
  const plannedOn = new Map(heldOut.map(({ name, onlyFor }) => [name, onlyFor]));
  return instances.map((instance) => {
    const planned = plannedOn.get(instance.name);
    if (!planned) return instance;
    const grids = new Set<string | undefined>(planned.flatMap((name) => gridOf.get(name) ?? []));
    const isOwing = (name: string): boolean => planned.includes(name) || !grids.has(gridOf.get(name));
    return { ...instance, onlyFor: (instance.onlyFor ?? [...gridOf.keys()]).filter(isOwing) };
  });
}
