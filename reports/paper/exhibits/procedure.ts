// What gave the paper's costs: runs on its clock against the published ones, and Algorithm 1 at other learning rates.

import { isOnPaperClock, isReplay } from '../../../harness/experiment/clock.ts';
import { groupBy, groupsOf } from '../../../harness/experiment/look-up.ts';
import { parameterOf, type Row } from '../../data/dataset.ts';
import { keyToMarks, listSigns } from '../../data/marks.ts';
import { costOrClauses, familyOf } from '../../data/measures.ts';
import { familyCell, INSTANCE_TO_RUN, LIMIT, SEED, SOLVER, SOURCE, solverCell } from '../../exhibits/columns.ts';
import { COUNT, declare, type Exhibit, type Field, MEAN_COST } from '../../formats/exhibit.ts';
import type { Value } from '../../formats/table.ts';
import { joinSentences, listInWords } from '../../formats/text.ts';
import { mean } from '../../statistics/basics.ts';
import type { Archive } from '../archive.ts';
import type { PaperFindings } from '../findings.ts';
import { pointOf } from '../line-up.ts';
import { PAPER_FAMILIES } from '../published.ts';
import { AGREEMENT, type Agreement, matchPublished, measureAgreement, type Replay } from '../replay.ts';

/** The rate in the authors' repository, with the start that it has. Both were chosen before the study. */
const THEIR_SETTING = { learningRate: 0.01, init: 'uniform' };

/** The authors' procedure first. Each is this run's if it has any, and else the stored run's on the same instances. */
function listReplays({ series, archive }: PaperFindings): Replay[] {
  const onClock = series().filter(({ solver }) => isOnPaperClock(solver));
  const covered = new Set(onClock.flatMap(({ own, isBrought }) => (isBrought ? [] : own.map(pointOf))));
  return onClock.flatMap(({ solver, nameInPaper, own, stored }) => {
    const rows = own.length > 0 ? own : stored.filter((row) => covered.size === 0 || covered.has(pointOf(row)));
    const label = nameInPaper ? "The authors' procedure" : solver.label;
    return matchPublished([{ ...solver, label }], rows, archive.published);
  });
}

export function agreementTable(findings: PaperFindings): Exhibit | undefined {
  const items = listReplays(findings).flatMap(({ solver, matches }) =>
    groupsOf(matches, ({ row }) => row.seed).map((own) => {
      const rows = own.map(({ row }) => row);
      return { solver: solverCell(solver, rows), row: rows[0], rows, agreement: measureAgreement(own) };
    }),
  );
  return declare({
    id: 'agreement',
    title: "How many of the paper's costs are met",
    caption: 'The last column tells the methods apart best, as small costs are near one another anyway.',
    note: keyToMarks(items.flatMap(({ rows }) => rows)),
    items,
    columns: [SOLVER, SEED, ...AGREEMENT],
  });
}

export function replayFigure(findings: PaperFindings): Exhibit | undefined {
  const items = listReplays(findings).flatMap(({ solver, matches }) => {
    const cell = solverCell(
      solver,
      matches.map(({ row }) => row),
    );
    return matches.map((match) => ({ ...match, solver: cell }));
  });
  const familyWithLook = ({ instance }: Row): Value => ({
    ...familyCell(instance),
    look: { place: PAPER_FAMILIES.indexOf(instance.family ?? '') },
  });
  return declare({
    id: 'replay',
    title: "Reproduced costs against the paper's torchmSAT",
    caption: 'A point is an instance at one limit, and on the line the two costs are equal.',
    note: keyToMarks(items.map(({ row }) => row)),
    items,
    columns: [
      SOLVER,
      SOURCE,
      { name: 'family', of: ({ row }) => familyWithLook(row) },
      INSTANCE_TO_RUN,
      LIMIT,
      { name: 'published', label: 'Published', measure: COUNT, of: ({ published }) => published },
      { name: 'cost', label: 'Cost', measure: COUNT, of: ({ row }) => costOrClauses(row) },
    ],
    chart: {
      kind: 'points',
      x: { column: 'published', title: 'published cost', scale: 'log' },
      y: { column: 'cost', title: 'reproduced cost', scale: 'log' },
      colour: 'family',
      panels: ['solver'],
      hasDiagonal: true,
    },
  });
}

export function rateTable({ dataset, archive }: PaperFindings): Exhibit | undefined {
  const settings = dataset.isPublished ? [] : listSettings(archive);
  if (settings.length === 0) return undefined;
  const families = [...new Set(settings[0].matches.map(({ row }) => familyOf(row.instance)))];
  type Line = Partial<Replay> & Pick<Replay, 'matches'> & { agreement?: Agreement };
  const signs = listSigns(archive.storedStudy.rows).join('');
  const meanIn = (family: string, { solver, matches }: Line): number =>
    mean(
      matches.flatMap(({ row, published }) =>
        familyOf(row.instance) !== family ? [] : solver ? costOrClauses(row) : published,
      ),
    );
  return declare<Line>({
    id: 'learning-rates',
    title: `Mean cost of Algorithm 1${signs} at other learning rates`,
    caption:
      "Means are over every fifth row and the limits, and the last column counts the paper's costs that are met.",
    note: keyToMarks(archive.storedStudy.rows),
    keyColumns: 2,
    items: [
      { matches: settings[0].matches },
      ...settings.map((one) => ({ ...one, agreement: measureAgreement(one.matches) })),
    ],
    columns: [
      { name: 'rate', label: 'Rate', of: ({ solver }) => (solver ? parameterOf(solver, 'learningRate') : 'published') },
      { name: 'start', label: 'Start', of: ({ solver }) => solver && parameterOf(solver, 'init') },
      ...families.map(
        (family): Field<Line> => ({
          name: family.toLowerCase(),
          label: family,
          measure: MEAN_COST,
          of: (line) => meanIn(family, line),
          runs: ({ solver, matches }) => solver && { source: matches[0].row.source, family, solver: solver.name },
        }),
      ),
      ...AGREEMENT.slice(-2),
    ],
  });
}

/** Undefined unless the authors' procedure fits clearly better than Algorithm 1. */
export function stateInference(findings: PaperFindings): string | undefined {
  const [authors, printed] = [true, false].map((isAuthors) => {
    const replay = listReplays(findings).find(({ solver }) => isReplay(solver) === isAuthors);
    return replay && measureAgreement(replay.matches.filter(({ row }) => row.seed === replay.matches[0].row.seed));
  });
  if (
    !authors ||
    printed?.largeCosts !== authors.largeCosts ||
    authors.largeWithinATenth <= 2 * printed.largeWithinATenth
  )
    return undefined;
  const { learningRate, init } = THEIR_SETTING;
  const theirs = listSettings(findings.archive).find(
    ({ solver }) => parameterOf(solver, 'learningRate') === learningRate && parameterOf(solver, 'init') === init,
  );
  const halved = [...groupBy(theirs?.matches ?? [], ({ row }) => familyOf(row.instance))].flatMap(([family, own]) =>
    2 * mean(own.map(({ row }) => costOrClauses(row))) < mean(own.map(({ published }) => published)) ? family : [],
  );
  return joinSentences(
    "We infer that the paper's costs come from the procedure in the authors' repository, and not from the Algorithm 1 that it prints.",
    halved.length > 0 &&
      `To their credit, in a stored run Algorithm 1 at their repository's learning rate has under half the published mean cost on ${listInWords(halved)}.`,
  );
}

function listSettings({ storedStudy, published }: Archive): Replay[] {
  return matchPublished(storedStudy.solvers, storedStudy.rows, published);
}
