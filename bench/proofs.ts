import { FAMILY_NAMES } from '../generators/families.ts';
import type { RunRecord } from '../harness/experiment/record.ts';
import { disguise } from './formulas.ts';
import { define, measure, stepsPerSecond, toEntry } from './measure.ts';
import { type Part, tabulate } from './part.ts';

const SOLVERS = [
  { name: 'plain', solver: 'torchmsat-hybrid' },
  { name: 'logging', solver: 'torchmsat-hybrid', options: { proof: true } },
];
const CHECK_SECONDS = 60;

/** What proofs cost, on a suite, or else on every tenth row of the paper's families in disguise. */
export const benchmarkProofs: Part = async (options) => {
  const { scratch, set, seconds, sample, jobs } = options;
  const tenths = FAMILY_NAMES.map((family) => ({ family, indices: [10, 20, 30, 40, 50] }));
  const experiment = await define({
    ...{ limits: [seconds], solvers: SOLVERS, stopAtOptimum: false, proofLimits: { seconds: CHECK_SECONDS } },
    ...{ instances: set ? [toEntry(options)] : tenths, select: { sample } },
  });
  const instances = set ? experiment.instances : await disguise(experiment.instances, scratch);
  const claims = (await measure({ ...experiment, instances }, scratch, jobs)).filter(
    ({ claim }) => claim === 'OPTIMUM FOUND',
  );
  const [plain, logged] = SOLVERS.map(({ name }) => claims.filter(({ solver }) => solver === name));
  const ratios = (of: (record: RunRecord) => number): number[] =>
    logged.flatMap((own) =>
      plain.filter(({ instance }) => instance === own.instance).map((other) => of(own) / of(other)),
    );
  const figures: Record<string, number[]> = {
    'Seconds to the optimum': logged.map(({ claimSeconds = Number.NaN }) => claimSeconds),
    'The same, against no logging': ratios(({ claimSeconds = Number.NaN }) => claimSeconds),
    'Seconds a step, against no logging': ratios((record) => 1 / stepsPerSecond(record)),
    'Size (MB)': logged.map(({ proof }) => (proof?.bytes ?? Number.NaN) / 1e6),
    'Seconds to check': logged.map(({ proof }) => proof?.checkSeconds ?? Number.NaN),
  };
  const rows = Object.entries(figures).map(([name, values]) => {
    const sorted = values.filter(Number.isFinite).sort((low, high) => low - high);
    return [name, sorted[sorted.length >> 1] ?? 'n/a', sorted.at(-1) ?? 'n/a'];
  });
  const uncertified = logged.filter(({ proof }) => proof?.verdict !== 'verified');
  return [
    `Of ${instances.length} optima, ${plain.length} are claimed with no proof and ${logged.length} with one. VeriPB certifies ${logged.length - uncertified.length}.`,
    ...uncertified.map(({ instance, proof }) => `${instance}: ${proof?.verdict}, ${proof?.detail}`),
    tabulate('The proofs of those optima', ['', 'Median', 'Greatest'], rows),
  ];
};
