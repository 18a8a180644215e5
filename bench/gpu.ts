// Settles the paper's claim about GPUs in ten minutes, on any card. It measures what matters most first, and saves its
// file after each measurement, so whatever a driver does it leaves what it has.
import { mkdtempSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from '../formula/errors.ts';
import type { Formula } from '../formula/formula.ts';
import { makeFolder } from '../formula/make-folder.ts';
import { refuseToOverwrite, startsWith } from '../formula/overwrite.ts';
import { FAMILY_NAMES, type FamilyName, generate, instanceName, PAPER_ROWS } from '../generators/families.ts';
import type { RunRecord } from '../harness/experiment/record.ts';
import { runExperiment } from '../harness/run-experiment.ts';
import { writeAtomically } from '../harness/store/atomic.ts';
import { describeInvocation } from '../harness/store/provenance.ts';
import type { GpuFile } from '../reports/data/gpu-file.ts';
import { toTable } from '../reports/formats/exhibit.ts';
import type { Table } from '../reports/formats/table.ts';
import { gpuRateTable, gpuRunTable } from '../reports/paper/exhibits/gpu.ts';
import { examinePaper } from '../reports/paper/findings.ts';
import { GPU_CLAIM, GPU_PROCEDURE, PAPER_LIMITS } from '../reports/paper/published.ts';
import { loadArchive } from '../reports/paper/read-archive.ts';
import { readGpuFile } from '../reports/paper/read-gpu-file.ts';
import { matrixBytes } from '../solvers/paper/dense/matrix.ts';
import { fitsDensely } from '../solvers/paper/gpu/blocks.ts';
import { chooseDevice, hasPassed, timeRoute, tryRoute } from '../solvers/paper/gpu/probe/choose.ts';
import { chooseBatch } from '../solvers/paper/gpu/webgpu/forms.ts';
import { type Device, describeDevice } from '../solvers/runtime/process/launcher.ts';
import { UnavailableError } from '../solvers/runtime/process/unavailable.ts';
import { type Benchmark, type BenchOptions, tabulate } from './benchmark.ts';
import { countGpuWork } from './gpu-counts.ts';
import { define, stepsPerSecond, withoutOptima } from './measure.ts';
import { findTorch, timeTorch } from './torch.ts';

/** This leaves a minute of the ten for a build before the benchmark, and for stopping its last run. */
const MOST_SECONDS = 540;
/** The rows whose rates are measured, and the limits of the runs. Software is too slow for more than a trial. */
const ON_A_CARD = { rows: [10, 20, 30, 40, PAPER_ROWS], limit: PAPER_LIMITS[0], sparseLimit: 5 };
const ON_SOFTWARE = { rows: [3], limit: 3, sparseLimit: 2 };
/** This is far beyond a processor's cache. On a larger matrix the CPU would take seconds for each step. */
const MOST_CPU_BYTES = 2 ** 28;
const TORCH_SECONDS = 1;

interface Visit extends Pick<BenchOptions, 'scratch' | 'allowSoftwareGpu'> {
  file: GpuFile;
  families: FamilyName[];
  signal: AbortSignal;
  save(): void;
}

export const benchmarkGpu: Benchmark = async ({ set, json, out, families: named, scratch, allowSoftwareGpu }) => {
  if (set === 'counts') return countGpuWork(json);
  if (set) throw new InputError(`Expected "gpu" or "gpu counts", got "gpu ${set}".`);
  const families = FAMILY_NAMES.filter((family) => named?.includes(family) ?? true);
  if (named && families.length < named.length)
    throw new InputError(`Expected --families out of ${FAMILY_NAMES.join(', ')}, got "${named}".`);
  const path = resolve(out ?? join('results', 'runs', 'gpu-bench.json'));
  refuseToOverwrite(path, 'a result of this benchmark', startsWith('{\n  "startedAt": '));
  const signal = AbortSignal.timeout(1000 * MOST_SECONDS);
  const { startedAt, versions, machine } = await describeInvocation('local', 1);
  const cpuEngine = 'TensorFlow.js on WebAssembly';
  const file: GpuFile = { startedAt, versions, machine, cpuEngine, dense: [], runs: [], sparse: [], faults: [] };
  const save = (): void => writeAtomically(path, `${JSON.stringify(file, undefined, 2)}\n`);
  makeFolder(dirname(path));
  try {
    await measure({ file, families, scratch, allowSoftwareGpu, signal, save });
  } catch (error) {
    if (!signal.aborted && !(error instanceof UnavailableError)) throw error;
    if (!signal.aborted) file.faults.push(messageOf(error));
  }
  save();
  if (!file.device) return [...file.faults, `The file to send us is ${path}`];
  return [
    `${describeDevice(file.device)} is within ${file.largestDifference?.toExponential(0)} of the CPU engine.`,
    ...(file.sparse.length > 0 ? [tabulateSparse(file)] : []),
    ...file.faults,
    ...(signal.aborted ? ['Its time ran out before the end.'] : []),
    ...describeClaim(path),
    `For the figures, run "torchmsat report ${path}". That is also the file to send us.`,
  ];
};

async function measure(visit: Visit): Promise<void> {
  const { file, families, scratch, allowSoftwareGpu, signal, save } = visit;
  const { route, device } = await chooseDevice({ allowSoftwareGpu }, signal);
  const selfTest = await tryRoute({ route, task: 'test', allowsSoftware: allowSoftwareGpu });
  file.device = device;
  file.largestDifference = hasPassed(selfTest) ? selfTest.value : undefined;
  const torch = await findTorch();
  if (torch) file.cpuEngine = `PyTorch ${torch.version}`;
  const { rows, limit, sparseLimit } = device.isSoftware ? ON_SOFTWARE : ON_A_CARD;
  const options = { device: device.backend, allowSoftwareGpu };
  const timeOnCpu = async (formula: Formula): Promise<number | undefined> => {
    if (torch) return timeTorch(torch, formula, { scratch, seconds: TORCH_SECONDS, signal });
    const result = await timeRoute('wasm', formula, signal);
    return hasPassed(result) ? result.value : undefined;
  };

  for (const family of families) {
    const fitting = listFitting(family, rows, device);
    for (const index of fitting) {
      const instance = instanceName(family, index);
      console.error(`Timing dense steps on ${instance}…`);
      const formula = generate(family, index);
      const gpu = await timeRoute(route, formula, signal);
      if (!hasPassed(gpu)) throw new UnavailableError(`On ${instance}: ${gpu.reason}`);
      const cpu = matrixBytes(formula) <= MOST_CPU_BYTES ? await timeOnCpu(formula) : undefined;
      file.dense.push({ instance, gpu: gpu.value, cpu });
      save();
    }
    const [run] = await runOn(visit, family, fitting[fitting.length - 1], limit, [{ solver: GPU_PROCEDURE, options }]);
    file.runs.push(summarizeRun(run));
    if (run.detail && run.status !== 'feasible') file.faults.push(`On ${run.instance}: ${run.detail}`);
    save();
  }

  for (const family of families) {
    const index = rows[rows.length - 1];
    const solvers = ['torchmsat', { solver: 'torchmsat-gpu', options }];
    const records = await runOn(visit, family, index, sparseLimit, solvers);
    const [cpu, gpu] = [false, true].map((isOnDevice) => records.find((one) => Boolean(one.device) === isOnDevice));
    const starts = chooseBatch(generate(family, index), device);
    if (cpu?.steps && gpu?.steps)
      file.sparse.push({ instance: gpu.instance, starts, gpu: starts * stepsPerSecond(gpu), cpu: stepsPerSecond(cpu) });
    else console.error(`A sparse run on ${instanceName(family, index)} took no step. ${gpu?.detail ?? ''}`);
    save();
  }

  if (!torch || device.isSoftware || !/nvidia|cuda/i.test(describeDevice(device))) return;
  for (const family of families) {
    const index = Math.max(...listFitting(family, rows, device));
    const rates = file.dense.find(({ instance }) => instance === instanceName(family, index));
    const settings = { scratch, seconds: TORCH_SECONDS, signal, card: device };
    // A PyTorch with no CUDA, or too little memory, leaves only this comparison out.
    if (rates) rates.torch = await timeTorch(torch, generate(family, index), settings).catch(() => undefined);
    save();
  }
}

/** Those of the rows whose matrix fits the device, and the largest that does. */
function listFitting(family: FamilyName, rows: number[], device: Device): number[] {
  const fitting = loadArchive().published.instances.flatMap(({ family: own, index = 0, variables, clauses }) =>
    own === family && fitsDensely({ variableCount: variables, clauseCount: clauses }, device) ? index : [],
  );
  const largest = Math.min(Math.max(1, ...fitting), Math.max(...rows));
  return [...rows.filter((row) => row < largest), largest];
}

/** One run of each solver, as the harness does it. There is no time to repeat one that the machine has disturbed. */
async function runOn(
  { scratch, signal }: Visit,
  family: FamilyName,
  index: number,
  limit: number,
  solvers: unknown[],
): Promise<RunRecord[]> {
  console.error(`Running ${instanceName(family, index)} for up to ${limit} s…`);
  const config = { limits: [limit], instances: [{ family, indices: [index] }], solvers };
  const records: RunRecord[] = [];
  const done = new AbortController();
  const record = (one: RunRecord): void => {
    if (records.push(one) === solvers.length) done.abort();
  };
  await runExperiment(withoutOptima(await define(config)), {
    folder: mkdtempSync(join(scratch, 'run')),
    executor: 'local',
    jobs: 1,
    signal: AbortSignal.any([signal, done.signal]),
    observer: { notice: console.error, record },
  });
  signal.throwIfAborted();
  return records;
}

function summarizeRun({ instance, limits, status, trace, steps }: RunRecord): GpuFile['runs'][number] {
  const [foundSeconds, cost] = trace.at(-1) ?? [];
  const startSeconds = trace.at(0)?.[0];
  return {
    instance,
    limit: limits[0],
    status,
    cost: cost ? Number(cost) : undefined,
    steps,
    startSeconds,
    foundSeconds,
  };
}

function tabulateSparse({ sparse }: GpuFile): Table {
  return tabulate(
    'Sparse steps a second, summed over the starts',
    ['Instance', 'Starts', 'Device', 'One CPU core', 'Ratio'],
    sparse.map(({ instance, starts, gpu, cpu }) => [instance, starts, gpu, cpu, gpu / cpu]),
  );
}

/** From the file as it was saved, by the code that makes the report. */
function describeClaim(path: string): (Table | string)[] {
  const findings = examinePaper(readGpuFile(path), loadArchive(), {});
  const verdict = findings.verdicts().find(({ claim }) => claim === GPU_CLAIM);
  const tables = [gpuRateTable(findings), gpuRunTable(findings)].flatMap((table) => (table ? toTable(table) : []));
  return [...tables, `${GPU_CLAIM}: ${verdict?.outcome}. ${verdict?.finding}`];
}
