// Each solver's results on the paper's instances at its limits: from this experiment, and from the stored run for what
// this experiment lacks. No mean ever mixes two sources.

import { PAPER_ROWS } from '../../generators/families.ts';
import { isOnPaperClock, isSameSolver, paperRateOf } from '../../harness/experiment/clock.ts';
import { isPlannedFor } from '../../harness/experiment/experiment.ts';
import { groupBy, groupsOf } from '../../harness/experiment/look-up.ts';
import { STREAK } from '../../harness/experiment/runs.ts';
import { PAPER_RATE } from '../../solvers/options/options.ts';
import { isSpoiled } from '../data/comparable.ts';
import { type Dataset, didRun, type Row, solversThatRan } from '../data/dataset.ts';
import { isUnderOwnName, type LabelledSolver } from '../data/labels.ts';
import { costOrClauses } from '../data/measures.ts';
import { compareNaturally } from '../formats/text.ts';
import { estimate } from '../statistics/basics.ts';
import { AUTHORS_PROCEDURE, isInPaper, PAPER_LIMITS, RIVALS } from './published.ts';

/** In the order of the paper's exhibits. */
export const PAPER_SOLVERS = [...RIVALS, 'torchmsat'];

export interface Series {
  solver: LabelledSolver;
  /** The paper's solver that it stands for, if any. */
  nameInPaper?: string;
  /** The reader has added it to the paper's experiment. */
  isBrought: boolean;
  own: Row[];
  stored: Row[];
  /** For a figure: each instance and limit once. */
  points: Row[];
  /** For a table: each family and limit that has all of the paper's instances. */
  cells: Row[][];
}

/** `order` has all solvers before any choice, the paper's first, so that each keeps its colour. */
export function lineUp(dataset: Dataset, stored: Dataset | undefined, order: string[]): Series[] {
  const ownSolvers = solversThatRan(dataset).filter(({ keptFrom }) => !keptFrom);
  const isReplaced = (solver: LabelledSolver): boolean =>
    ownSolvers.some((own) => isOfPapersExperiment(own) && isSameSolver(own, solver));
  const standIns = stored?.solvers.filter((solver) => !isReplaced(solver)) ?? [];
  const [ownRows, storedRows] = [dataset, stored].map((source) =>
    groupBy(source?.rows.filter(({ limit }) => PAPER_LIMITS.includes(limit)) ?? [], ({ solver }) => solver),
  );
  const all = [...standIns, ...ownSolvers].flatMap((solver): Series | [] => {
    const own = (ownSolvers.includes(solver) && ownRows.get(solver.name)) || [];
    const twin = isOfPapersExperiment(solver) && stored?.solvers.find((other) => isSameSolver(other, solver));
    const spare = (twin && storedRows.get(twin.name)) || [];
    const measured = new Set(own.map(pointOf));
    const points = [...own, ...spare.filter((row) => !measured.has(pointOf(row)))];
    const cells = new Map([...listWholeCells(spare), ...listWholeCells(own)]);
    const isBrought = ownSolvers.includes(solver) && !isOfPapersExperiment(solver);
    const isTheirs = dataset.isPublished || (RIVALS.includes(solver.name) && !isBrought);
    const nameInPaper = isTheirs
      ? solver.name
      : solver.name === AUTHORS_PROCEDURE && isOnPaperClock(solver)
        ? 'torchmsat'
        : undefined;
    // A solver that is also there with other options gets a look of its own.
    const isVariant = own.length > 0 && standIns.some(({ name }) => name === solver.name);
    const place = order.indexOf(solver.name) + (isVariant ? order.length - 2 : 0);
    const label = nameInPaper === 'torchmsat' ? 'torchmSAT' : solver.label;
    return points.length > 0
      ? {
          solver: { ...solver, label, place },
          nameInPaper,
          isBrought,
          own,
          stored: spare,
          points,
          cells: inOrder(cells),
        }
      : [];
  });
  return all.sort((one, other) => order.indexOf(one.solver.name) - order.indexOf(other.solver.name));
}

/** One of the solvers of `configs/paper.json`, with any options. */
export function isOfPapersExperiment(solver: LabelledSolver): boolean {
  return (
    'solver' in solver &&
    [solver.solver, `${solver.solver}-paper-clock`].includes(solver.name) &&
    solver.solver !== 'torchmsat-hybrid'
  );
}

/** A mean over fewer rows stands only beside means over the same rows: those that all of the reader's solvers have. */
export function onSameRows(all: Series[]): Series[] {
  const brought = all.filter(({ isBrought }) => isBrought);
  if (brought.length === 0) return all;
  const rowsOn = groupBy(
    brought.flatMap(({ own }) => own),
    ({ instance }) => instance.name,
  );
  const columnsOf = (rows: Row[]): number => new Set(rows.map(({ solver, limit }) => `${solver} ${limit}`)).size;
  const columnCount = columnsOf([...rowsOn.values()].flat());
  const shared = [...rowsOn.values()].flatMap((rows) => (columnsOf(rows) === columnCount ? rows[0].instance : []));
  if (shared.length === 0) return all;
  const names = new Set(shared.map(({ name }) => name));
  const members = groupBy(shared, ({ family }) => family);
  const listCells = (rows: Row[]): [string, Row[]][] =>
    [
      ...groupBy(
        rows.filter(({ instance }) => names.has(instance.name)),
        cellOf,
      ),
    ].filter(([, cell]) => countInstances(cell) === members.get(cell[0].instance.family)?.length);
  return all.map((series) => ({
    ...series,
    cells: inOrder(new Map([...listCells(series.stored), ...listCells(series.own)])),
  }));
}

/** The fair runs on the paper's own instances, and those that are pending. */
export function onPaperInstances(dataset: Dataset): Dataset {
  const rows = dataset.rows.filter((row) => didRun(row) && isInPaper(row.instance));
  return { ...dataset, rows: [...rows.filter((row) => !isSpoiled(row)), ...listPending(dataset, rows)] };
}

/** Where all that a solver lacks of a family follows two rows with no answer, the harness makes those runs last. */
function listPending({ instances }: Dataset, rows: Row[]): Row[] {
  const families = groupBy(instances.filter(isInPaper), ({ family }) => family);
  return groupsOf(rows, (row) => `${row.solver} ${row.seed} ${cellOf(row)}`).flatMap((done) => {
    const [{ solver, seed, limit, instance }] = done;
    const rowOn = new Map(done.map((row) => [row.instance, row]));
    const members =
      families.get(instance.family)?.toSorted((one, other) => Number(one.index) - Number(other.index)) ?? [];
    const pending: Row[] = [];
    let streak = 0;
    for (const member of members.filter((one) => isPlannedFor(one, solver))) {
      const row = rowOn.get(member);
      if (row) streak = row.cost === undefined && !isSpoiled(row) ? streak + 1 : 0;
      else if (streak >= STREAK.steady)
        pending.push({ instance: member, solver, seed, limit, status: 'no-answer', isPending: true });
      else return [];
    }
    return pending;
  });
}

export function findBuiltIn(dataset: Dataset, name: string): LabelledSolver | undefined {
  return solversThatRan(dataset).find((solver) => solver.name === name && isUnderOwnName(solver));
}

/** What made the paper's numbers, as we infer it: the authors' procedure, on the paper's clock at the fitted rate. */
export function findPaperMethod(dataset: Dataset): LabelledSolver | undefined {
  if (dataset.isPublished) return findBuiltIn(dataset, 'torchmsat');
  const solver = findBuiltIn(dataset, AUTHORS_PROCEDURE);
  return solver && paperRateOf(solver) === PAPER_RATE && !hasEarlyStop(solver) ? solver : undefined;
}

/** An option may end the solver before the paper's method would have ended. */
export function hasEarlyStop(solver: LabelledSolver): boolean {
  return 'options' in solver && ['steps', 'patience', 'target'].some((option) => option in solver.options);
}

export function countInstances(rows: Row[]): number {
  return new Set(rows.map(({ instance }) => instance.name)).size;
}

export function meanCost(rows: Row[]): number {
  return estimate(rows, costOrClauses)?.mean ?? Number.NaN;
}

export function pointOf({ instance, limit }: Row): string {
  return `${instance.name} ${limit}`;
}

export function cellOf({ instance, limit }: Row): string {
  return `${instance.family} ${limit}`;
}

function inOrder(cells: Map<string, Row[]>): Row[][] {
  return [...cells].sort(([one], [other]) => compareNaturally(one, other)).map(([, cell]) => cell);
}

function listWholeCells(rows: Row[]): [string, Row[]][] {
  return [...groupBy(rows, cellOf)].filter(([, cell]) => countInstances(cell) === PAPER_ROWS);
}
