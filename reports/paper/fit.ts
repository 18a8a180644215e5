import { InputError } from '../../formula/errors.ts';
import { isOnPaperClock, isReplay } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { withoutSpoiled } from '../data/comparable.ts';
import type { Dataset } from '../data/dataset.ts';
import { familyOf } from '../data/measures.ts';
import { COUNT, declare, type Exhibit } from '../formats/exhibit.ts';
import { formatRate, formatScore } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import { INFERENCE_NOTE } from './published.ts';
import { AGREEMENT, costAtRate, matchPublished, measureAgreement, type Replay } from './replay.ts';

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

export function fitTable(dataset: Dataset, published: Dataset): Exhibit {
  const solvers = dataset.solvers
    .filter(isOnPaperClock)
    .sort((one, other) => Number(isReplay(other)) - Number(isReplay(one)));
  const items = matchPublished(solvers, withoutSpoiled(dataset).rows, published).flatMap(({ solver, matches: all }) =>
    [['all', all] as const, ...groupBy(all, ({ row }) => familyOf(row.instance))].flatMap(([family, matches]) => {
      const fit = fitRate({ solver, matches });
      if (!fit) return [];
      const agreement = measureAgreement(matches, (row) => costAtRate(row, solver, fit.rate) ?? Number.NaN);
      return { ...fit, solver, family, agreement };
    }),
  );
  const exhibit = declare({
    id: 'fit',
    title: "The R that best fits the paper's costs",
    caption: 'R is in matrix entries a second, and the error is the mean of |ln(ours / published)|.',
    note: `≥ marks the highest R that the runs reach; repeat them with a higher --clock-rate. ${INFERENCE_NOTE}`,
    keyColumns: 2,
    items,
    columns: [
      { name: 'solver', label: 'Solver', of: ({ solver }) => solver.label },
      { name: 'family', label: 'Family', of: ({ family }) => family },
      {
        name: 'rate',
        label: 'R',
        measure: COUNT,
        of: ({ isAtEdge, rate }) => `${isAtEdge ? '≥ ' : ''}${formatRate(rate)}`,
      },
      { name: 'error', label: 'Error', measure: { format: formatScore }, of: ({ error }) => error },
      ...AGREEMENT,
    ],
  });
  if (exhibit) return exhibit;
  throw new InputError(
    "There is no run on the paper's clock at the paper's limits. " +
      '"torchmsat reproduce --limits 60,300,600 --solvers torchmsat-authors" makes them.',
  );
}
