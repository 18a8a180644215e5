import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import type { Track } from '../../harness/experiment/experiment.ts';
import { isKnownOptimal, isPlannedFor } from '../../harness/experiment/experiment.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import type { Invocation } from '../../harness/experiment/invocation.ts';
import { byName, groupBy } from '../../harness/experiment/look-up.ts';
import { certifies } from '../../harness/experiment/proof.ts';
import { costAt, hadItsChance, type RunRecord, type Status } from '../../harness/experiment/record.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import type { RunFolder } from '../../harness/store/folder.ts';
import { listTwins } from '../../harness/store/identity.ts';
import type { GpuFile } from './gpu-file.ts';
import { findWitnesses, findWrongOptimum, judgeClaim, type Witness, type WrongOptimum } from './judgements.ts';
import { type LabelledSolver, labelSolver } from './labels.ts';

/** What a solver had on an instance, with one seed, at one limit. */
export interface Row {
  instance: InstanceInfo;
  solver: string;
  seed: number;
  limit: number;
  cost?: bigint;
  status: Status;
  /** Where it is from, if not from the experiment that is reported. */
  source?: string;
  /** The run has not been made yet, and is taken to have no answer. */
  isPending?: boolean;
  /** Absent in published numbers, and while the run is pending. */
  record?: RunRecord;
  /** How another run's model contradicts this run's claim. */
  refutation?: string;
  /** How a listed cost contradicts it. */
  doubt?: string;
  /** The experiment counts a claim only with a verified proof. */
  needsCertificate?: boolean;
}

/** Everything that a report is made from: our records, or published numbers. */
export interface Dataset {
  title: string;
  description?: string;
  ranking?: Track;
  /** The exact ranking counts a claim only with a verified proof. */
  needsCertificate?: boolean;
  /** The families that judge a study, and the settings that were picked for them, where this is a part of its results. */
  heldOut?: string[];
  picks?: string[];
  /** Settings that were picked earlier, and so have seen the held-out side. */
  formerPicks?: string[];
  /** The lowest costs, where rows that had a say in them have been left out. */
  best?: Map<InstanceInfo, bigint>;
  isPublished: boolean;
  limits: number[];
  paperClockLimits?: number[];
  seeds: number[];
  instances: InstanceInfo[];
  solvers: LabelledSolver[];
  rows: Row[];
  invocations: Invocation[];
  /** Set where the runs come from the GPU benchmark's file. */
  gpuFile?: GpuFile;
  wrongOptima: WrongOptimum[];
}

export function toDataset({ manifest, records }: RunFolder): Dataset {
  const { name: title, description, heldOut, formerPicks, limits, paperClockLimits, seeds, invocations } = manifest;
  const ranking = manifest.ranking === 'certified' ? 'exact' : manifest.ranking;
  const needsCertificate = manifest.ranking === 'certified' || undefined;
  const witnesses = findWitnesses(records);
  const wrongOptima = manifest.instances.flatMap((one) => findWrongOptimum(one, witnesses.get(one.name)) ?? []);
  const instances = manifest.instances.map((one) =>
    wrongOptima.some(({ instance }) => instance === one.name) ? { ...one, isProven: false } : one,
  );
  const onSoftware = new Set(records.flatMap(({ solver, device }) => (device?.isSoftware ? solver : [])));
  const solvers = manifest.solvers.map((solver, place) => labelSolver(solver, place, onSoftware.has(solver.name)));
  const head = { title, description, isPublished: false, ranking, needsCertificate, heldOut, formerPicks };
  const plan = { limits, paperClockLimits, seeds, instances, solvers };
  return withRows({ ...head, ...plan, invocations, wrongOptima }, records, witnesses);
}

/** Reads each record at each of its limits, and judges its claims. */
export function withRows(head: Omit<Dataset, 'rows'>, records: RunRecord[], witnesses: Map<string, Witness>): Dataset {
  const instanceOf = byName(head.instances);
  const demand = head.needsCertificate && { needsCertificate: true };
  const rows = records.flatMap((record) => {
    const instance = instanceOf(record.instance);
    const judgement = judgeClaim(record, instance, witnesses.get(record.instance));
    return record.limits.map((limit) => Object.assign(readAtLimit(record, instance, limit), judgement, demand));
  });
  const [instancePlaces, solverPlaces] = [head.instances, head.solvers].map(
    (items) => new Map(items.map(({ name }, place) => [name, place])),
  );
  rows.sort(
    (a, b) =>
      Number(instancePlaces.get(a.instance.name)) - Number(instancePlaces.get(b.instance.name)) ||
      Number(solverPlaces.get(a.solver)) - Number(solverPlaces.get(b.solver)) ||
      a.seed - b.seed ||
      a.limit - b.limit,
  );
  return { ...head, rows };
}

export function didRun({ status }: Row): boolean {
  return hadItsChance(status);
}

export function listRecords({ rows }: Dataset): RunRecord[] {
  const records = new Set<RunRecord>();
  for (const { record } of rows) if (record) records.add(record);
  return [...records];
}

export function solversThatRan({ solvers, rows }: Dataset): LabelledSolver[] {
  const names = new Set<string>();
  for (const row of rows) if (!names.has(row.solver) && didRun(row)) names.add(row.solver);
  return solvers.filter(({ name }) => names.has(name));
}

export function withSolvers(dataset: Dataset, isKept: (solver: LabelledSolver) => boolean): Dataset {
  const solvers = dataset.solvers.filter(isKept);
  const names = new Set(solvers.map(({ name }) => name));
  const instances = dataset.instances.filter((instance) => solvers.some(({ name }) => isPlannedFor(instance, name)));
  return { ...dataset, solvers, instances, rows: dataset.rows.filter(({ solver }) => names.has(solver)) };
}

/** The solvers whose results can stand side by side, as they have the same limits. */
export function atCommonLimits(dataset: Dataset): Dataset {
  return dataset.paperClockLimits ? onOneClock(dataset) : dataset;
}

/** The solvers on the wall clock, if there are any. */
export function onOneClock(dataset: Dataset): Dataset {
  return dataset.solvers.every(isOnPaperClock) ? dataset : withSolvers(dataset, (solver) => !isOnPaperClock(solver));
}

/** A stored solver may have run on another machine, so its times are set against no other solver's. */
export function withoutStored(dataset: Dataset): Dataset {
  return dataset.solvers.some(({ storedIn }) => storedIn) ? withSolvers(dataset, ({ storedIn }) => !storedIn) : dataset;
}

/** Of instances with the same clauses, only the one with the most results stays, so that they count once. */
export function withoutTwins(dataset: Dataset): Dataset {
  const groups = listTwins(dataset.instances);
  if (groups.length === 0) return dataset;
  const rowsOf = groupBy(dataset.rows, ({ instance }) => instance);
  const worthOf = (instance: InstanceInfo): number =>
    (rowsOf.get(instance)?.length ?? 0) + (isGenerated(instance) ? 0.5 : 0);
  const spare = new Set(
    groups.flatMap((twins) => twins.toSorted((one, other) => worthOf(other) - worthOf(one)).slice(1)),
  );
  return {
    ...dataset,
    instances: dataset.instances.filter((one) => !spare.has(one)),
    rows: dataset.rows.filter(({ instance }) => !spare.has(instance)),
  };
}

/** Generated instances come in families of growing size, with weights of 1 and an optimum that is a theorem. */
export function isGenerated({ index }: InstanceInfo): boolean {
  return index !== undefined;
}

export function isHeldOut({ heldOut }: Dataset, { family = '' }: InstanceInfo): boolean {
  return heldOut?.includes(family) ?? false;
}

/** Empty if the solver has no such parameter. */
export function parameterOf({ setting }: LabelledSolver, key: string): string | number {
  const value = setting && Object.hasOwn(setting.parameters, key) ? setting.parameters[key] : '';
  return typeof value === 'number' ? value : [value].flat().join('+');
}

export function listStatistics({ solvers, rows }: Dataset): string[] {
  const collected = rows.flatMap(({ record }) => (record?.statistics ? Object.keys(record.statistics) : []));
  return [...new Set([...solvers.flatMap(({ collect = {} }) => Object.keys(collect)), ...collected])];
}

function readAtLimit(record: RunRecord, instance: InstanceInfo, limit: number): Row {
  const digits = costAt(record, limit);
  const cost = digits === undefined ? undefined : BigInt(digits);
  const hadEnded = limit === lastLimit(record) || (!record.clockRate && (record.wallSeconds ?? 0) <= limit);
  const isOptimum = cost !== undefined && (isKnownOptimal(instance, cost) || certifies(record.proof, cost));
  const statusSoFar = cost === undefined ? 'no-answer' : isOptimum ? 'optimal' : 'feasible';
  const holdsThroughout = ['invalid', 'unsupported', 'unavailable', 'skipped'].includes(record.status);
  // Whether a cost is optimal is decided here, by what is listed now. Nothing that follows the optimum spoils it.
  const isAnswer = record.status === 'optimal' || record.status === 'feasible' || statusSoFar === 'optimal';
  const status = holdsThroughout || (hadEnded && !isAnswer) ? record.status : statusSoFar;
  return { instance, solver: record.solver, seed: record.seed, limit, cost, status, record };
}
