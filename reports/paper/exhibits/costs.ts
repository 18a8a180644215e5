// The paper's tables of costs: plain, as its authors would have set them from our run, and beside the published.

import { PAPER_ROWS } from '../../../generators/families.ts';
import { groupBy, indexBy } from '../../../harness/experiment/look-up.ts';
import { didRun, type Row } from '../../data/dataset.ts';
import { keyToMarks, listSigns } from '../../data/marks.ts';
import { costOrClauses } from '../../data/measures.ts';
import { FAMILY, familyCell, INSTANCE, LIMIT, meanRunsOf, NO_ANSWER_COUNTS, seedsOf } from '../../exhibits/columns.ts';
import { tabulateMeans } from '../../exhibits/means.ts';
import { COUNT, declare, type Exhibit, type Head, type Measure } from '../../formats/exhibit.ts';
import type { Value } from '../../formats/table.ts';
import { compareNaturally, formatMean, listInWords } from '../../formats/text.ts';
import type { Archive } from '../archive.ts';
import type { PaperFindings } from '../findings.ts';
import {
  cellOf,
  countInstances,
  isOfPapersExperiment,
  lineUp,
  meanCost,
  onSameRows,
  pointOf,
  type Series,
} from '../line-up.ts';

const PAPER_MEAN: Measure = {
  format: (value) => (value < 100 ? formatMean(value) : value.toFixed(0)),
  better: 'lower',
};

/** A number of a table: a family's mean, or an instance's. */
interface Entry {
  series: Series;
  rows: Row[];
  isMean?: boolean;
}

export function regretTable({ featured, archive }: PaperFindings): Exhibit | undefined {
  // The paper measures regret from LSU, and so gives LSU no columns.
  const shown = featured().filter(({ nameInPaper }, _, all) => nameInPaper !== 'lsu' || all.length === 1);
  const entries = listMeans(onSameRows(shown));
  return tabulateCosts(entries, archive, ['solver', 'limit_s'], {
    id: 'regret',
    title: `Mean cost over ${entries.every(isWhole) ? "each family's 50" : "some of each family's"} instances, which the paper calls regret`,
  });
}

export function regretBesidePublished({ series, archive, dataset }: PaperFindings): Exhibit | undefined {
  const ours = listMeans(series().filter(({ nameInPaper }) => nameInPaper && nameInPaper !== 'lsu'));
  if (dataset.isPublished) return undefined;
  return tabulateCosts(withPublished(ours, archive, cellOf), archive, ['solver', 'source'], {
    id: 'regret-beside-published',
    title: "Mean cost over each family's 50 instances, as reproduced and as published",
  });
}

export function appendixTable({ featured, archive }: PaperFindings): Exhibit | undefined {
  return tabulateCosts(listCosts(featured()), archive, ['solver', 'limit_s'], {
    id: 'costs',
    title: 'The cost on each instance',
  });
}

export function costsBesidePublished({ series, archive, dataset }: PaperFindings): Exhibit | undefined {
  const ours = listCosts(series().filter(({ nameInPaper }) => nameInPaper));
  if (dataset.isPublished) return undefined;
  return tabulateCosts(withPublished(ours, archive, pointOf), archive, ['solver', 'source'], {
    id: 'costs-beside-published',
    title: 'The cost on each instance, as reproduced and as published',
  });
}

export function controlsTable({ series, archive }: PaperFindings): Exhibit | undefined {
  const others = listMeans(series().filter(({ nameInPaper, isBrought }) => !nameInPaper && !isBrought));
  if (others.length === 0) return undefined;
  return tabulateCosts([...listMeans(listPublishedMethod(archive)), ...others], archive, ['solver'], {
    id: 'controls',
    title: 'Mean cost of the methods that the paper leaves out',
  });
}

export function sizeTable({ dataset, archive }: PaperFindings): Exhibit | undefined {
  const { instances } = dataset.isPublished ? dataset : archive.stored;
  return declare({
    id: 'sizes',
    title: 'The number of variables and clauses of each instance',
    pivot: { across: ['family', 'quantity'], value: 'count' },
    items: instances
      .toSorted((one, other) => compareNaturally(one.name, other.name))
      .flatMap((instance) => (['variables', 'clauses'] as const).map((quantity) => ({ instance, quantity }))),
    columns: [
      { name: 'family', of: ({ instance }) => familyCell(instance) },
      { name: 'index', label: 'Row', measure: COUNT, of: ({ instance }) => instance.index },
      { name: 'quantity', of: ({ quantity }) => quantity },
      { name: 'count', measure: COUNT, of: ({ instance, quantity }) => instance[quantity] },
    ],
  });
}

/** Regret as the paper's text defines it: the cost above LSU's, or above that of a reader's solver where that is lower. */
export function regretAgainstLsu({ own }: PaperFindings): Exhibit | undefined {
  const dataset = own.judged();
  const brought = dataset.solvers.filter((solver) => !solver.storedIn && !isOfPapersExperiment(solver));
  const setsTheBar = (row: Row): boolean => row.solver === 'lsu' || brought.some(({ name }) => name === row.solver);
  const barsAt = indexBy(
    dataset.rows.filter((row) => setsTheBar(row) && didRun(row)),
    ({ instance, seed, limit }) => [instance, seed, limit],
  );
  const title = `Mean regret as the paper defines it: the cost above ${brought.length > 0 ? `the lowest of ${listInWords(['LSU', ...brought.map(({ label }) => label)])}` : "LSU's"}`;
  return tabulateMeans({ id: 'regret-lsu', title }, dataset, (row) => {
    const bars = barsAt(row.instance, row.seed, row.limit);
    const isMeasured =
      new Set(bars.map(({ solver }) => solver)).size > brought.length && (row.solver !== 'lsu' || brought.length > 0);
    return isMeasured ? costOrClauses(row) - Math.min(...bars.map(costOrClauses)) : undefined;
  });
}

/** The paper's own numbers for torchmSAT, unless the reader's choice has left them out. */
export function listPublishedMethod({ published }: Archive): Series[] {
  return lineUp(published, undefined, [])
    .filter(({ nameInPaper }) => nameInPaper === 'torchmsat')
    .map((one) => ({ ...one, solver: { ...one.solver, label: 'torchmSAT, published' } }));
}

export function listMeans(all: Series[]): Entry[] {
  return all.flatMap((series) => series.cells.map((rows) => ({ series, rows, isMean: true })));
}

function isWhole({ rows }: Entry): boolean {
  return countInstances(rows) === PAPER_ROWS;
}

function listCosts(all: Series[]): Entry[] {
  return all.flatMap((series) =>
    [...groupBy(series.points, pointOf)]
      .sort(([one], [other]) => compareNaturally(one, other))
      .map(([, rows]) => ({ series, rows })),
  );
}

function withPublished(entries: Entry[], { published }: Archive, keyOf: (row: Row) => string): Entry[] {
  const theirs = indexBy(published.rows, (row) => [row.solver, keyOf(row)]);
  return entries.flatMap((entry) => [
    entry,
    { ...entry, rows: theirs(entry.series.nameInPaper, keyOf(entry.rows[0])) },
  ]);
}

/** A mark that holds for all of a solver's numbers stands at the head of its columns, and any other at its number. */
export function tabulateCosts(entries: Entry[], archive: Archive, across: string[], head: Head): Exhibit | undefined {
  const isBeside = across.includes('source');
  const hasMeans = entries.some(({ isMean }) => isMean);
  const isPublished = ({ rows }: Entry): boolean => rows[0].source === 'published';
  const signsOf = new Map(entries.map((entry) => [entry, listSigns(entry.rows)]));
  const ofOurs = groupBy(
    entries.filter((entry) => !isPublished(entry)),
    ({ series }) => series,
  );
  const common = new Map(
    [...ofOurs].map(([series, own]) => [
      series,
      signsOf.get(own[0])?.filter((sign) => own.every((entry) => signsOf.get(entry)?.includes(sign))) ?? [],
    ]),
  );
  const headSigns = (entry: Entry): string => (isPublished(entry) ? '' : (common.get(entry.series) ?? []).join(''));
  const numberOf = (entry: Entry): Value => {
    const [{ instance, solver, limit }] = entry.rows;
    const printed =
      isWhole(entry) && isPublished(entry) ? archive.printedAt(instance.family ?? '', solver, limit) : undefined;
    const value = printed ?? meanCost(entry.rows);
    const signs = signsOf.get(entry)?.filter((sign) => !headSigns(entry).includes(sign)) ?? [];
    // The signs go first, so that the digits of a column stay in line.
    return { text: signs.join('') + (hasMeans && printed === undefined ? PAPER_MEAN : COUNT).format(value), value };
  };
  return declare({
    ...head,
    caption: `A run with ${NO_ANSWER_COUNTS}.`,
    note: keyToMarks(entries.flatMap(({ rows }) => rows)),
    isGrouped: !across.includes('limit_s') && hasMeans,
    pivot: { across, value: hasMeans ? 'mean_cost' : 'cost' },
    items: entries.map((entry) => ({ entry, row: entry.rows[0] })),
    columns: [
      hasMeans ? FAMILY : INSTANCE,
      hasMeans &&
        !entries.every(isWhole) && {
          name: 'instances',
          label: 'Instances',
          measure: COUNT,
          of: ({ entry }) => countInstances(entry.rows),
        },
      {
        name: 'solver',
        of: ({ entry, row }) => ({
          text: entry.series.solver.label + (isBeside ? '' : headSigns(entry)),
          value: row.solver,
        }),
      },
      {
        name: 'source',
        of: ({ entry, row }) => ({
          text: isPublished(entry) ? 'paper' : `here${headSigns(entry)}`,
          value: row.source ?? 'this run',
        }),
      },
      LIMIT,
      {
        name: hasMeans ? 'mean_cost' : 'cost',
        measure: hasMeans && !isBeside ? PAPER_MEAN : COUNT,
        of: ({ entry }) => numberOf(entry),
        runs: ({ entry, row }) =>
          hasMeans ? (isWhole(entry) || entry.series.isBrought) && meanRunsOf(row) : seedsOf(row),
      },
      { name: 'clock', of: ({ row }) => (row.record?.clockRate ? 'paper' : 'wall') },
    ],
  });
}
