// The paper's table of regret, and our table of what it leaves out. Both hold mean costs, as the paper's cells do.
import { isOnPaperClock } from '../../harness/experiment/clock.ts';
import type { Row } from '../data/dataset.ts';
import { describeSkipped, groupOf, paperCost } from '../data/measures.ts';
import { type Cell, numberCell, type Table, textColumns } from '../formats/table.ts';
import { formatLimit, formatMean, joinSentences } from '../formats/text.ts';
import type { Archive } from '../paper/archive.ts';
import { type Entry, SOURCES } from '../paper/line-up.ts';
import { AUTHORS_PROCEDURE, PAPER_CREDIT, PAPER_LIMITS } from '../paper/published.ts';
import { describePaperClock, INFERENCE_NOTE } from '../paper/replay.ts';
import { estimate } from '../statistics/basics.ts';
import { limitCell } from './cells.ts';
import { SUBSTITUTION_NOTE } from './regret.ts';

export const STORED_NOTE =
  'The stored run ships with the harness, and stands in where this run lacks an instance or a limit.';

/** Families down, and solver and limit across. Each source of numbers has a line of its own. */
export function paperTable(entries: Entry[], archive: Archive): Table | undefined {
  const groups = ['rc2', 'fm', 'torchmsat']
    .map((name) => entries.filter((entry) => nameInPaper(entry) === name && entry.cells.length > 0))
    .filter(({ length }) => length > 0);
  const shown = groups.flat();
  const [families, limits] = listAxes(shown);
  const rows = families.flatMap((family) =>
    SOURCES.flatMap((source) => {
      const cells = groups.flatMap((group) =>
        limits.map((limit) =>
          meanCell(
            group.find((entry) => entry.source === source),
            family,
            limit,
            archive,
          ),
        ),
      );
      return cells.some(Boolean) ? [[family, source, ...cells.map((cell) => cell ?? '')]] : [];
    }),
  );
  if (rows.length === 0) return undefined;
  const headingOf = (group: Entry[]): string => group[group.length - 1].solver.label;
  return {
    id: 'regret',
    title: "The paper's table of regret: mean cost over each family's 50 instances",
    note: joinSentences(describeEntries(shown), shown.some(({ solver }) => isOnPaperClock(solver)) && INFERENCE_NOTE),
    columns: [
      ...textColumns('Family', 'Source'),
      ...groups.flatMap((group) =>
        limits.map((limit) => ({ heading: headingOf(group), label: formatLimit(limit), isNumeric: true })),
      ),
    ],
    keyColumns: 2,
    isGrouped: true,
    rows,
    plain: toPlain(shown, archive),
  };
}

/** The paper's torchmSAT beside LSU, the controls, Algorithm 1 and our solvers. Each source has a column of its own. */
export function controlsTable(entries: Entry[], archive: Archive): Table | undefined {
  const others = listOthers(entries).filter(({ cells }) => cells.length > 0);
  if (others.length === 0) return undefined;
  const shown = [...listYardstick(entries), ...others];
  const [families, limits] = listAxes(shown);
  return {
    id: 'controls',
    title: "Mean costs of the methods that the paper's table leaves out",
    note: joinSentences('The controls are simple methods that show what a cost is worth.', describeEntries(shown)),
    columns: [
      ...textColumns('Family', 'Limit'),
      ...shown.map((entry) => ({ heading: labelAmong(shown, entry), label: entry.source, isNumeric: true })),
    ],
    keyColumns: 2,
    isGrouped: true,
    rows: families.flatMap((family) =>
      limits.map((limit) => [
        ...[family, limitCell(limit)],
        ...shown.map((entry) => meanCell(entry, family, limit, archive) ?? ''),
      ]),
    ),
    plain: toPlain(shown, archive),
  };
}

/** The paper's solver that an entry stands for, if any. */
export function nameInPaper({ solver, source }: Entry): string | undefined {
  if (source === 'published' || ['rc2', 'fm', 'lsu'].includes(solver.name)) return solver.name;
  return solver.name === AUTHORS_PROCEDURE && isOnPaperClock(solver) ? 'torchmsat' : undefined;
}

/** What the paper does not have. The sources of one solver stand together. */
export function listOthers(entries: Entry[]): Entry[] {
  const others = entries.filter((entry) => !nameInPaper(entry));
  const placeOf = (entry: Entry): number => others.findIndex(({ solver }) => solver.label === entry.solver.label);
  return others.toSorted((one, other) => placeOf(one) - placeOf(other));
}

export function listYardstick(entries: Entry[]): Entry[] {
  return entries.filter((entry) => entry.source === 'published' && entry.solver.name === 'torchmsat');
}

/** A solver that is there on both clocks says which. */
export function labelAmong(entries: Entry[], { solver }: Entry): string {
  const isOnBoth = entries.some(
    (other) => other.solver.label === solver.label && isOnPaperClock(other.solver) !== isOnPaperClock(solver),
  );
  return isOnBoth ? `${solver.label} on the ${isOnPaperClock(solver) ? "paper's" : 'wall'} clock` : solver.label;
}

function describeEntries(entries: Entry[]): string {
  const rows = entries.flatMap(({ cells }) => cells.flat());
  return joinSentences(
    SUBSTITUTION_NOTE,
    describeSkipped(rows),
    entries.some(({ source }) => source === 'published') && `The published means are as printed in ${PAPER_CREDIT}.`,
    entries.some(({ source }) => source === 'stored run') && STORED_NOTE,
    new Set(rows.map(({ seed }) => seed)).size > 1 && "This run's means are over its seeds too.",
    describePaperClock(entries.map((entry) => ({ ...entry.solver, label: labelAmong(entries, entry) }))),
  );
}

function listAxes(entries: Entry[]): [families: string[], limits: number[]] {
  const rows = entries.flatMap(({ cells }) => cells.map(([row]) => row));
  const limits = PAPER_LIMITS.filter((limit) => rows.some((row) => row.limit === limit));
  return [[...new Set(rows.map(({ instance }) => groupOf(instance)))].sort(), limits];
}

function meanCell(entry: Entry | undefined, group: string, limit: number, archive: Archive): Cell | undefined {
  const cell = entry?.cells.find(([row]) => groupOf(row.instance) === group && row.limit === limit);
  if (!entry || !cell) return undefined;
  const value = meanOf(entry, cell, archive);
  const text = value < 100 && entry.source !== 'published' ? formatMean(value) : value.toFixed(0);
  return { text, value, runs: entry.source === 'this run' ? { group, limit, solver: entry.solver.name } : undefined };
}

function meanOf({ source }: Entry, cell: Row[], { printedAt }: Archive): number {
  const [{ instance, solver, limit }] = cell;
  const printed = source === 'published' ? printedAt(instance.family ?? '', solver, limit) : undefined;
  return printed ?? estimate(cell, paperCost)?.mean ?? Number.NaN;
}

function toPlain(entries: Entry[], archive: Archive): Table['plain'] {
  return {
    columns: ['family', 'solver', 'source', 'limit_s', 'mean_cost', 'clock'],
    rows: entries.flatMap((entry) =>
      entry.cells.map((cell) => [
        ...[cell[0].instance.family ?? '', entry.solver.name, entry.source],
        ...[cell[0].limit, meanOf(entry, cell, archive)].map(numberCell),
        isOnPaperClock(entry.solver) ? 'paper' : 'wall',
      ]),
    ),
  };
}
