import { type Dataset, findBuiltIn } from '../dataset.ts';
import { groupOf, paperCost, paperRows } from '../measures.ts';
import { PAPER_CREDIT } from '../published.ts';
import { estimate, groupBy } from '../statistics.ts';
import { formatLimit } from '../text.ts';
import { estimateCell } from './cells.ts';
import { type Column, numberCell, numberColumns, type Table, textColumns } from './table.ts';

/** Our mean costs and the paper's, on the instances that both ran. Undefined if there are none. */
export function besidePublishedTable(ours: Dataset, published: Dataset): Table | undefined {
  const publishedNames = new Set(published.instances.map(({ name }) => name));
  const shared = paperRows(ours).filter(({ instance }) => publishedNames.has(instance.name));
  const solvers = published.solvers.filter(({ name }) => findBuiltIn(ours, name));
  const rows = [...groupBy(shared, (row) => groupOf(row.instance))].flatMap(([group, familyRows]) =>
    solvers.map(({ name: solver }) => {
      const own = familyRows.filter((row) => row.solver === solver);
      const names = new Set(own.map(({ instance }) => instance.name));
      const theirs = published.rows.filter((row) => row.solver === solver && names.has(row.instance.name));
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
      return { group, solver, cells: [group, solver, numberCell(names.size), ...means] };
    }),
  );
  if (rows.length === 0) return undefined;
  const columnsOf = (source: string, limits: number[]): Column[] =>
    numberColumns(...limits.map((limit) => `${source} ${formatLimit(limit)}`));
  return {
    id: 'beside-published',
    title: 'Mean cost here and in the paper, on the same instances',
    note: `The paper's columns come from the raw costs in ${PAPER_CREDIT}, on other hardware. No answer counts as the number of clauses.`,
    columns: [
      ...textColumns('Family', 'Solver'),
      ...numberColumns('Instances'),
      ...columnsOf('Here', ours.limits),
      ...columnsOf('Paper', published.limits),
    ],
    rows,
  };
}
