// Holds all of a solver's runs against a baseline's at once, so that luck on single runs fails nothing.
import { InputError } from '../../formula/errors.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { count, formatChance, formatScore } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import { correctForMany, fewestUnits, SIGNIFICANCE } from '../statistics/inference.ts';
import { flipSigns } from '../statistics/sign-flips.ts';
import { limitCell } from '../tables/cells.ts';
import type { Change, Pair, Result } from './compare.ts';

export interface PairedTest {
  solver: string;
  limit: number;
  measure: 'score' | 'proofs';
  /** For each instance and seed. Above 0 is better than the baseline. */
  gains: number[];
  /** Corrected for the number of tests. */
  p: number;
  change: Change;
}

/** A test per solver and limit, and one more where proofs are guarded. Each run is a unit, as its luck is its own. */
export function testPairs(all: Pair[]): PairedTest[] {
  // Twins with the same seed have the same luck.
  const runs = groupBy(all, ({ before }) => JSON.stringify([before.sha256, before.solver, before.seed, before.limit]));
  const pairs = [...runs.values()].map(([first]) => first);
  const tests = [...groupBy(pairs, ({ before }) => `${before.limit} ${before.solver}`).values()].flatMap((own) => {
    const { solver, limit } = own[0].before;
    const hasProofs = own.every(({ before, after }) => before.isProved !== undefined && after.isProved !== undefined);
    const proofs = own.map(({ before, after }) => Number(after.isProved) - Number(before.isProved));
    return [
      { solver, limit, measure: 'score' as const, gains: own.map(gainInScore) },
      ...(hasProofs ? [{ solver, limit, measure: 'proofs' as const, gains: proofs }] : []),
    ];
  });
  const needed = fewestUnits(tests.length);
  const short = tests.find(({ gains }) => gains.length < needed);
  if (short)
    throw new InputError(
      `--paired could never fail on the ${count(short.gains.length, 'run')} of ${short.solver}. It takes ${needed}: add seeds or instances, and write the baseline again.`,
    );
  const chances = correctForMany(tests.map(({ gains }) => flipSigns(gains)));
  return tests.map((test, place) => {
    const found = mean(test.gains) < 0 ? 'worse' : 'better';
    return { ...test, p: chances[place], change: chances[place] <= SIGNIFICANCE ? found : 'same' };
  });
}

/** Before the runs, which may take hours. */
export function refuseSmallBaseline(baseline: Result[]): void {
  testPairs(baseline.map((result) => ({ before: result, after: result, change: 'same' })));
}

export function pairedTable(tests: PairedTest[]): Table {
  const countsOf = (gains: number[]): number[] =>
    [1, -1, 0].map((sign) => gains.filter((gain) => Math.sign(gain) === sign).length);
  return {
    id: 'paired',
    title: 'Each solver against its baseline',
    note: "Better, worse and equal count runs. p is that of a sign-flip test of the mean gain, with Holm's correction; a finding needs 0.05.",
    columns: [
      ...textColumns('Solver', 'Limit', 'Measure'),
      ...numberColumns('Better', 'Worse', 'Equal', 'Mean gain', 'p'),
      ...textColumns('Finding'),
    ],
    rows: tests.map(({ solver, limit, measure, gains, p, change }) => [
      ...[solver, limitCell(limit), measure, ...countsOf(gains).map(numberCell)],
      ...[{ text: formatScore(mean(gains)) }, { text: formatChance(p) }, change === 'same' ? 'within noise' : change],
    ]),
    plain: {
      columns: ['solver', 'limit_s', 'measure', 'better', 'worse', 'equal', 'mean_gain', 'p', 'change'],
      rows: tests.map(({ solver, limit, measure, gains, p, change }) => [
        ...[solver, numberCell(limit), measure, ...[...countsOf(gains), mean(gains), p].map(numberCell), change],
      ]),
    },
  };
}

/** Both are scored against the lower of the two. */
function gainInScore({ before, after }: Pair): number {
  const [old, now] = [before, after].map(({ cost }) => (cost === null ? undefined : BigInt(cost)));
  if (old === undefined || now === undefined) return Number(now !== undefined) - Number(old !== undefined);
  return Number(old - now) / Number(1n + (old > now ? old : now));
}
