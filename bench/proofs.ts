import { max, median } from 'd3-array';
import { FAMILY_NAMES } from '../generators/families.ts';
import type { RunRecord } from '../harness/experiment/record.ts';
import { type Benchmark, tabulate } from './benchmark.ts';
import { disguise } from './formulas.ts';
import { define, measure, stepsPerSecond, toEntry } from './measure.ts';

/** What proofs cost, on a suite, or else on every tenth row of the paper's families in disguise. */
export const benchmarkProofs: Benchmark = async (options) => {
  const { scratch, set, seconds, sample, seeds, jobs } = options;
  const tenths = FAMILY_NAMES.map((family) => ({ family, indices: [10, 20, 30, 40, 50] }));
  const experiment = await define({
    limits: [seconds],
    seeds,
    solvers: [
      { name: 'plain', solver: 'torchmsat-hybrid' },
      { name: 'logged', solver: 'torchmsat-hybrid', options: { proof: true } },
    ],
    stopAtOptimum: false,
    instances: set ? [toEntry(options)] : tenths,
    select: { sample },
  });
  const instances = set ? experiment.instances : await disguise(experiment.instances, scratch);
  const records = await measure({ ...experiment, instances }, scratch, jobs);
  const [plain, logged] = ['plain', 'logged'].map((name) =>
    records.filter(({ solver, claim }) => solver === name && claim === 'OPTIMUM FOUND'),
  );
  const timeToFind = ({ claimSeconds = Number.NaN }: RunRecord): number => claimSeconds;
  const timeToCheck = ({ proof }: RunRecord): number => proof?.checkSeconds ?? Number.NaN;
  const againstPlain = (of: (record: RunRecord) => number): number[] =>
    logged.flatMap((own) =>
      plain
        .filter(({ instance, seed }) => instance === own.instance && seed === own.seed)
        .map((other) => of(own) / of(other)),
    );
  // Starting up takes most of a shorter search.
  const long = logged.filter((record) => timeToFind(record) >= 1);
  const figures: Record<string, number[]> = {
    'Seconds to find': logged.map(timeToFind),
    'Time to find, over that with no logging': againstPlain(timeToFind),
    'Time of a step, over that with no logging': againstPlain((record) => 1 / stepsPerSecond(record)),
    'Size (MB)': logged.map(({ proof }) => (proof?.bytes ?? Number.NaN) / 1e6),
    'Seconds to check': logged.map(timeToCheck),
    [`Time to check over time to find, for the ${long.length} that took 1 s or more`]: long.map(
      (record) => timeToCheck(record) / timeToFind(record),
    ),
  };
  const rows = Object.entries(figures).map(([name, values]) => {
    const finite = values.filter(Number.isFinite);
    return [name, median(finite) ?? 'n/a', max(finite) ?? 'n/a'];
  });
  const checked = records.filter(({ proof }) => proof);
  const failed = checked.filter(({ proof }) => proof?.verdict !== 'verified');
  return [
    `Of ${instances.length * seeds.length} optima, ${plain.length} are found with no logging, and ${logged.length} with it.`,
    `VeriPB verifies ${checked.length - failed.length} of ${checked.length} proofs, those of bounds that do not meet included.`,
    ...failed.map(({ instance, proof }) => `${instance}: ${proof?.verdict}, ${proof?.detail}`),
    tabulate('The proofs of optima', ['', 'Median', 'Greatest'], rows),
  ];
};
