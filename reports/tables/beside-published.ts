import { limitsOf } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { type Dataset, findBuiltIn } from '../data/dataset.ts';
import { describeSkipped, groupOf, paperCost, paperRows } from '../data/measures.ts';
import { type Column, numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { formatLimit, joinSentences } from '../formats/text.ts';
import { listSubjects } from '../paper/claims/finding.ts';
import { PAPER_CREDIT, RIVALS } from '../paper/published.ts';
import { describePaperClock } from '../paper/replay.ts';
import { estimate } from '../statistics/basics.ts';
import { estimateCell, solverCell } from './cells.ts';

/** Our mean costs, and the paper's at the same limits and on the same instances. Undefined if none is the paper's. */
export function besidePublishedTable(ours: Dataset, published: Dataset): Table | undefined {
  const publishedNames = new Set(published.instances.map(({ name }) => name));
  const shared = paperRows(ours).filter(({ instance }) => publishedNames.has(instance.name));
  const solvers = [...listSubjects(ours), ...RIVALS.flatMap((name) => findBuiltIn(ours, name) ?? [])];
  const rows = [...groupBy(shared, (row) => groupOf(row.instance))].flatMap(([group, familyRows]) =>
    solvers.map((labelled) => {
      const solver = labelled.name;
      const inPaper = published.solvers.some(({ name }) => name === solver) ? solver : 'torchmsat';
      const own = familyRows.filter((row) => row.solver === solver);
      const names = new Set(own.map(({ instance }) => instance.name));
      const theirs = published.rows.filter(
        (row) => row.solver === inPaper && names.has(row.instance.name) && limitsOf(labelled, ours).includes(row.limit),
      );
      const means = [
        ...ours.limits.map((limit) => [own, limit] as const),
        ...published.limits.map((limit) => [theirs, limit] as const),
      ].map(([runs, limit]) =>
        estimateCell(
          estimate(
            runs.filter((row) => row.limit === limit),
            paperCost,
          ),
        ),
      );
      return [group, solverCell(labelled), numberCell(names.size), ...means];
    }),
  );
  if (rows.length === 0) return undefined;
  const columnsOf = (source: string, limits: number[]): Column[] =>
    numberColumns(...limits.map((limit) => `${source} ${formatLimit(limit)}`));
  return {
    id: 'beside-published',
    title: 'Mean cost here and in the paper, on the same instances',
    note: joinSentences(
      `The paper's columns come from the raw costs in ${PAPER_CREDIT}, on other hardware, and are given only at our own limits. A run with no answer counts as the number of clauses.`,
      describeSkipped(shared),
      describePaperClock(solvers),
    ),
    columns: [
      ...textColumns('Family', 'Solver'),
      ...numberColumns('Instances'),
      ...columnsOf('Here', ours.limits),
      ...columnsOf('Paper', published.limits),
    ],
    keyColumns: 2,
    rows,
  };
}
