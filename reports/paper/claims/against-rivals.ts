// The claims that set torchmSAT against PySAT's solvers.
import { isOnPaperClock, isReplay } from '../../../harness/experiment/clock.ts';
import type { Dataset, LabelledSolver, Row } from '../../data/dataset.ts';
import { findBuiltIn } from '../../data/dataset.ts';
import { counterpartIn, paperCost, paperRows } from '../../data/measures.ts';
import { formatLimit, formatMean } from '../../formats/text.ts';
import { LONGEST_LIMIT } from '../published.ts';
import {
  type FamilyMeans,
  type Finding,
  findPaperMethod,
  listSubjects,
  meansByFamily,
  tabulateMeans,
} from './finding.ts';

/** What the paper's table prints for GT at 10 minutes, and calls on par. */
const ON_PAR_REGRET = 2;

interface Contest {
  subject: LabelledSolver;
  rows: Row[];
  rivalRows: Row[];
  /** The subject's mean first. */
  families: FamilyMeans[];
}

export function beatsExactSolvers(dataset: Dataset): Finding {
  const rivals = ['rc2', 'fm'];
  const contests = listContests(dataset, rivals);
  if (contests.length === 0) return { gist: "It needs runs of the authors' procedure, RC2 and FM at 10 min." };
  const { rivalRows } = contests[0];
  const unanswered = rivalRows.filter(({ cost }) => cost === undefined).length;
  const skipped = rivalRows.filter(({ status }) => status === 'skipped').length;
  const rule =
    `Its mean cost must be below RC2's and FM's in every family. RC2 and FM had no answer in ` +
    `${unanswered} of ${rivalRows.length} runs${skipped > 0 ? ` (${skipped} of them skipped)` : ''}, which counts as every clause violated.`;
  const isLowest = ([own, ...others]: number[]): boolean => others.every((other) => own < other);
  const constant = findBuiltIn(dataset, 'all-false');
  const control = constant ? [holdContest(dataset, constant, rivals)].filter(isAsWideAs(contests[0])) : [];
  const finding = decide([...contests, ...control], rule, ['RC2', 'FM'], isLowest);
  const isMatched = control[0]?.families.every(({ means }) => isLowest(means));
  const gist = finding.test?.holds
    ? `Its mean cost is lower in every family${isMatched ? ', but so is that of setting every variable false' : ''}.`
    : 'Its mean cost is not lower in every family.';
  return { ...finding, gist };
}

export function matchesLsuOnGt(dataset: Dataset): Finding {
  const contests = listContests(dataset, ['lsu'], 'gt');
  if (contests.length === 0) return { gist: "It needs runs of the authors' procedure and LSU on GT at 10 min." };
  const rule = `Its mean cost may pass LSU's by at most ${ON_PAR_REGRET}, the regret that the paper prints.`;
  const [own, lsu] = contests[0].families[0].means;
  return {
    ...decide(contests, rule, ['LSU'], ([own, lsu]) => own - lsu <= ON_PAR_REGRET),
    gist: `Its mean cost is ${formatMean(Math.abs(own - lsu))} ${own < lsu ? 'below' : 'above'} LSU's, where the paper prints ${ON_PAR_REGRET}.`,
  };
}

/** The first contest decides. The others are shown, whichever way they go. */
function decide(
  contests: Contest[],
  rule: string,
  rivals: string[],
  isMet: (means: number[]) => boolean,
): Omit<Finding, 'gist'> {
  const [{ subject, families, rows }, ...others] = contests;
  const labels = [subject.label, ...rivals, ...others.map((other) => other.subject.label)];
  const all = families.map(({ family, means }, place) => ({
    family,
    means: [...means, ...others.map((other) => other.families[place].means[0])],
  }));
  return {
    table: tabulateMeans(`Mean cost at ${formatLimit(LONGEST_LIMIT)}`, rule, labels, all),
    test: { holds: families.every(({ means }) => isMet(means)), rows },
  };
}

/** That of the paper's method, and then that of Algorithm 1 on the paper's clock if it ran on as many instances. */
function listContests(dataset: Dataset, rivals: string[], family?: string): Contest[] {
  const method = findPaperMethod(dataset);
  const contest = method && holdContest(dataset, method, rivals, family);
  if (!contest || contest.rows.length === 0) return [];
  const asPrinted = listSubjects(dataset).filter((solver) => isOnPaperClock(solver) && !isReplay(solver));
  return [
    contest,
    ...asPrinted.map((solver) => holdContest(dataset, solver, rivals, family)).filter(isAsWideAs(contest)),
  ];
}

/** On the subject's runs at the longest limit that all the rivals have too. */
function holdContest(dataset: Dataset, subject: LabelledSolver, rivals: string[], family?: string): Contest {
  const finders = rivals.map((rival) => counterpartIn(dataset, rival));
  const rivalsOf = (row: Row): Row[] => finders.flatMap((find) => find(row) ?? []);
  const rows = paperRows(dataset).filter(
    (row) =>
      row.solver === subject.name &&
      row.limit === LONGEST_LIMIT &&
      (!family || row.instance.family === family) &&
      rivalsOf(row).length === rivals.length,
  );
  const families = meansByFamily(rows, (row) => [row, ...rivalsOf(row)].map(paperCost));
  return { subject, rows, rivalRows: rows.flatMap(rivalsOf), families };
}

function isAsWideAs(contest: Contest): (other: Contest) => boolean {
  return (other) => other.rows.length === contest.rows.length;
}
