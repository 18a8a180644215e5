// The paper moves one dense computation from a CPU to a GPU. So do we: the GPU's side is real runs on the wall clock,
// and the CPU's is the same procedure on the paper's clock.

import { LOOK_AHEAD } from '../../../harness/experiment/clock.ts';
import { indexBy } from '../../../harness/experiment/look-up.ts';
import { PAPER_RATE } from '../../../solvers/options/options.ts';
import { AUTHORS } from '../../../solvers/paper/authors.ts';
import { clockFor, stepsWithin } from '../../../solvers/paper/clock.ts';
import { fitsDensely } from '../../../solvers/paper/gpu/blocks.ts';
import { describeDevice } from '../../../solvers/runtime/process/launcher.ts';
import { type Dataset, findBuiltIn, type Row } from '../../data/dataset.ts';
import { paperCost, paperRows } from '../../data/measures.ts';
import { count, formatLimit, formatRate, joinSentences, listInWords } from '../../formats/text.ts';
import { countInstances } from '../line-up.ts';
import { ALL_INSTANCES, GPU_CLAIM_COMMAND, GPU_PROCEDURE, LONGEST_LIMIT, PAPER_LIMITS } from '../published.ts';
import { costAtRate } from '../replay.ts';
import { type Finding, findPaperMethod, hasEarlyStop, meansByFamily, tabulateMeans } from './finding.ts';

/** Rounding sends two runs from one start along different paths, so a smaller gain may be chance. */
const LEAST_GAIN = 0.05;

/** One instance, seed and limit on both sides. */
export interface GpuPair {
  cpu: Row;
  gpu: Row;
  /** False where the matrix did not fit the device, whose sparse run is then not the paper's computation. */
  isDense: boolean;
  /** The limit ended a side before its last step. Otherwise both did the same work, and speed has no say. */
  isRace: boolean;
}

export interface GpuComparison {
  pairs: GpuPair[];
  isSoftware: boolean;
  /** What ran on each side. */
  notes: string[];
}

export function compareWithGpu(dataset: Dataset): GpuComparison | undefined {
  const [onCpu, onGpu] = [findPaperMethod(dataset), findBuiltIn(dataset, GPU_PROCEDURE)];
  if (dataset.isPublished || !onCpu || !onGpu || hasEarlyStop(onGpu)) return undefined;
  const measured = Math.max(0, ...dataset.invocations.map(({ denseRates }) => denseRates?.cpu ?? 0));
  const rate = Math.min(Math.max(measured, PAPER_RATE), LOOK_AHEAD * PAPER_RATE);
  const rowsAt = indexBy(paperRows(dataset), ({ solver, instance, seed, limit }) => [
    solver,
    instance.name,
    seed,
    limit,
  ]);
  const pairs = paperRows(dataset).flatMap((gpu) => {
    const { solver, instance, seed, limit, record } = gpu;
    const [replay] = solver === onGpu.name ? rowsAt(onCpu.name, instance.name, seed, limit) : [];
    const cost = replay && costAtRate(replay, onCpu, rate);
    // A run that failed says nothing of speed.
    if (cost === undefined || !record?.device || !['optimal', 'feasible', 'no-answer'].includes(record.status))
      return [];
    const size = { variableCount: instance.variables, clauseCount: instance.clauses };
    const isRace = stepsWithin(limit, clockFor(size, rate)) < AUTHORS.steps || (record.wallSeconds ?? 0) >= limit;
    return { cpu: { ...replay, cost: BigInt(cost) }, gpu, isDense: fitsDensely(size, record.device), isRace };
  });
  if (pairs.length === 0) return undefined;
  const devices = pairs.flatMap(({ gpu }) => gpu.record?.device ?? []);
  const sparse = countInstances(pairs.flatMap(({ gpu, isDense }) => (isDense ? [] : gpu)));
  const origin =
    rate === PAPER_RATE ? "fitted to the paper's CPU" : "measured on this CPU, which is faster than the paper's";
  const notes = [
    `The GPU's costs are from runs on ${listInWords([...new Set(devices.map(describeDevice))])}, on the wall clock, with start-up.`,
    `On the CPU, a rate stands in for the clock: t seconds are t · R / (variables · clauses) steps, with R = ${formatRate(rate)}, ${origin}.`,
    rate < measured && `That rate is capped, and was ${formatRate(measured)}.`,
    sparse > 0 &&
      `The dense matrix of ${count(sparse, 'instance')} did not fit the device. Those ran sparse, and decide nothing.`,
  ].filter((note) => note !== false);
  return { pairs, isSoftware: devices.some(({ isSoftware }) => isSoftware), notes };
}

export function gainsFromGpu(dataset: Dataset): Finding {
  if (dataset.isPublished) return { gist: 'The paper shows its GPU results in figures alone, with no numbers.' };
  const comparison = compareWithGpu(dataset);
  if (comparison?.isSoftware)
    return predict(dataset, 'The GPU code ran on a software adapter, which says nothing of a GPU.');
  const pairs = comparison?.pairs.filter(({ gpu }) => PAPER_LIMITS.includes(gpu.limit)) ?? [];
  if (!comparison || new Set(pairs.map(({ gpu }) => gpu.limit)).size < PAPER_LIMITS.length)
    return predict(dataset, `No GPU ran it at the paper's limits. With one, "${GPU_CLAIM_COMMAND}" tests it.`);
  const races = new Map(pairs.filter(({ isDense, isRace }) => isDense && isRace).map((pair) => [pair.gpu, pair]));
  if (races.size === 0)
    return {
      gist: 'It needs larger instances that fit the GPU, as both sides took all their steps within every limit.',
    };
  const families = meansByFamily([...races.keys()], (gpu) => [paperCost(races.get(gpu)?.cpu ?? gpu), paperCost(gpu)]);
  const gains = families.filter(({ means: [cpu, gpu] }) => gpu <= (1 - LEAST_GAIN) * cpu).length;
  const rule =
    `Means are over the ${races.size} results where a limit ended either side before its last step. ` +
    `The GPU's must be at least ${100 * LEAST_GAIN}% lower in every family.`;
  return {
    gist: `In runs on the GPU, the mean cost is clearly lower in ${gains} of ${families.length} families.`,
    table: tabulateMeans('Mean cost', joinSentences(rule, ...comparison.notes), ['CPU', 'GPU'], families),
    test: { holds: gains === families.length, rows: pairs.map(({ gpu }) => gpu) },
  };
}

function predict(dataset: Dataset, gist: string): Finding {
  const subject = findPaperMethod(dataset);
  const rows = paperRows(dataset).filter(({ solver, limit }) => solver === subject?.name && limit === LONGEST_LIMIT);
  if (!subject || rows.length === 0) return { gist };
  const families = meansByFamily(rows, (row) =>
    [1, LOOK_AHEAD].map((factor) => costAtRate(row, subject, factor * PAPER_RATE) ?? row.instance.clauses),
  );
  const covered = countInstances(rows);
  const note = joinSentences(
    `The prediction gives the authors' procedure ${LOOK_AHEAD} times the steps.`,
    covered < ALL_INSTANCES && `These means cover only ${covered} of the paper's ${ALL_INSTANCES} instances.`,
  );
  return {
    gist,
    table: tabulateMeans(`Mean cost at ${formatLimit(LONGEST_LIMIT)}`, note, ['CPU', 'GPU, predicted'], families),
  };
}
