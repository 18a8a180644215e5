import { InputError } from '../../formula/errors.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Dataset } from '../data/dataset.ts';
import { groupOf } from '../data/measures.ts';
import { numberColumns, type Table, textColumns } from '../formats/table.ts';
import { formatRate } from '../formats/text.ts';
import { costAtRate, INFERENCE_NOTE, listReplays, measureAgreement, type Replay } from '../paper/replay.ts';
import { mean } from '../statistics/basics.ts';
import { AGREEMENT_COLUMNS, agreementCells } from './replay-means.ts';

/** From 1e8 to 1e13, 4% apart. */
const RATES = Array.from({ length: 301 }, (_, place) => 10 ** (8 + place / 60));

export interface Fit {
  rate: number;
  /** The mean of |ln(ours / published)|. */
  error: number;
  /** The next rate up is one that the runs cannot answer for, and may fit better. */
  isAtEdge: boolean;
}

/** Of equally good rates, the lowest. */
export function fitRate({ solver, matches }: Replay): Fit | undefined {
  const errors = RATES.map((rate) =>
    mean(
      matches.map(({ row, published }) =>
        Math.abs(Math.log((costAtRate(row, solver, rate) ?? Number.NaN) / published)),
      ),
    ),
  ).filter((error) => !Number.isNaN(error));
  const best = errors.indexOf(Math.min(...errors));
  return best < 0 ? undefined : { rate: RATES[best], error: errors[best], isAtEdge: best === errors.length - 1 };
}

export function fitTable(dataset: Dataset, published: Dataset): Table {
  const rows = listReplays(dataset, published).flatMap(({ solver, matches: all }) =>
    [['all', all] as const, ...groupBy(all, ({ row }) => groupOf(row.instance))].flatMap(([family, matches]) => {
      const fit = fitRate({ solver, matches });
      if (!fit) return [];
      const agreement = measureAgreement(matches, (row) => costAtRate(row, solver, fit.rate) ?? Number.NaN);
      const rate = `${fit.isAtEdge ? '≥ ' : ''}${formatRate(fit.rate)}`;
      return [[solver.label, family, rate, fit.error.toFixed(3), ...agreementCells(agreement)]];
    }),
  );
  if (rows.length === 0) {
    throw new InputError(
      "There is no run on the paper's clock at the paper's limits. " +
        '"torchmsat reproduce --limits 60,300,600 --solvers torchmsat-authors" makes them.',
    );
  }
  return {
    id: 'fit',
    title: "The R that best fits the paper's costs",
    note:
      'R is in matrix entries a second. The error is the mean of |ln(ours / published)|. ≥ marks the highest R that ' +
      `the runs reach; repeat them with a higher --clock-rate. ${INFERENCE_NOTE}`,
    columns: [...textColumns('Solver', 'Family'), ...numberColumns('R', 'Error'), ...AGREEMENT_COLUMNS],
    rows,
  };
}
