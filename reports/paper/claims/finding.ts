import { isOnPaperClock, isReplay, paperRateOf } from '../../../harness/experiment/clock.ts';
import { groupBy } from '../../../harness/experiment/look-up.ts';
import { PAPER_RATE } from '../../../solvers/options/options.ts';
import { type Dataset, type LabelledSolver, type Row, solversThatRan } from '../../data/dataset.ts';
import { groupOf } from '../../data/measures.ts';
import { numberColumns, type Table, textColumns } from '../../formats/table.ts';
import { formatMean } from '../../formats/text.ts';
import { estimate } from '../../statistics/basics.ts';

/** What one set of results says of a claim. */
export interface Finding {
  /** One sentence: what was found, or what was missing. */
  gist: string;
  /** The numbers behind it, with the rule that was applied as its note. */
  table?: Table;
  /** Absent where the results cannot tell. `rows` are the runs behind it. */
  test?: { holds: boolean; rows: Row[] };
}

export interface FamilyMeans {
  family: string;
  means: number[];
}

/** The solvers that can stand for the paper's: Algorithm 1 on the wall clock, the authors' procedure, Algorithm 1 on its clock. */
export function listSubjects(dataset: Dataset): LabelledSolver[] {
  const rank = (solver: LabelledSolver): number => (!isOnPaperClock(solver) ? 0 : isReplay(solver) ? 1 : 2);
  return solversThatRan(dataset)
    .filter((solver) => {
      if (!('solver' in solver) || (solver.solver !== 'torchmsat' && !isReplay(solver))) return false;
      // Under another name and with other options, it is part of somebody's sweep.
      return solver.name === solver.solver || Object.keys(solver.options).every((option) => option === 'clock');
    })
    .sort((one, other) => rank(one) - rank(other));
}

/** What made the paper's numbers, as we infer it: the authors' procedure, on the paper's clock at the fitted rate. */
export function findPaperMethod(dataset: Dataset): LabelledSolver | undefined {
  return listSubjects(dataset).find(
    (solver) =>
      dataset.isPublished || (isReplay(solver) && paperRateOf(solver) === PAPER_RATE && !hasEarlyStop(solver)),
  );
}

/** An option may end it before the paper's method would have ended. */
export function hasEarlyStop(solver: LabelledSolver): boolean {
  return 'options' in solver && ['steps', 'patience', 'target'].some((option) => option in solver.options);
}

/** `valuesOf` gives the same number of values for each row, and each gets its mean. */
export function meansByFamily(rows: Row[], valuesOf: (row: Row) => number[]): FamilyMeans[] {
  return [...groupBy(rows, ({ instance }) => groupOf(instance))].map(([family, group]) => {
    const values = new Map(group.map((row) => [row, valuesOf(row)]));
    return {
      family,
      means: valuesOf(group[0]).map((_, place) => estimate(group, (row) => values.get(row)?.[place])?.mean ?? 0),
    };
  });
}

/** A line for each label and a column for each family. The labels go with the means, in order. */
export function tabulateMeans(title: string, rule: string, labels: string[], families: FamilyMeans[]): Table {
  return {
    id: 'verdict',
    title,
    note: rule,
    columns: [...textColumns(title), ...numberColumns(...families.map(({ family }) => family))],
    rows: labels.map((label, place) => [
      label,
      ...families.map(({ means }) => ({ text: formatMean(means[place]), value: means[place] })),
    ]),
  };
}
