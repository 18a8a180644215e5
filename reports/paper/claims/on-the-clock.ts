// The claims about how many steps fit into a limit. They are judged on the paper's clock, since our engines take
// thousands of times as many steps a second as the paper's.

import { limitsOf } from '../../../harness/experiment/clock.ts';
import { indexBy } from '../../../harness/experiment/look-up.ts';
import type { Dataset, LabelledSolver, Row } from '../../data/dataset.ts';
import { paperRows, regretAgainstOptimum } from '../../data/measures.ts';
import { numberCell, numberColumns, textColumns } from '../../formats/table.ts';
import { formatLimit } from '../../formats/text.ts';
import type { Archive } from '../archive.ts';
import { LONGEST_LIMIT, PAPER_LIMITS } from '../published.ts';
import { INFERENCE_NOTE, LARGE_COST, matchPublished, measureAgreement } from '../replay.ts';
import { type Finding, findPaperMethod, meansByFamily, tabulateMeans } from './finding.ts';

/** A little below what one seed of the authors' procedure reaches against another. They were set after seeing the fit. */
const REQUIRED = { withinFactorTwo: 475 / 600, largeWithinATenth: 90 / 140 };

const NEEDS_REPLAY = "It needs runs of the authors' procedure at 1, 5 and 10 min.";

export function meetsPublishedCosts(dataset: Dataset, { published }: Archive): Finding {
  if (dataset.isPublished) return { gist: 'These are the published costs.' };
  const method = findPaperMethod(dataset);
  const [replay] = method && hasPaperLimits(dataset, method) ? matchPublished(dataset, [method], published) : [];
  if (!replay) return { gist: NEEDS_REPLAY };
  const { costs, withinFactorTwo, largeCosts, largeWithinATenth } = measureAgreement(replay.matches);
  const large = `${LARGE_COST.toLocaleString('en-US')} or more`;
  const counts = [
    { name: `Of ${large}, within 10%`, all: largeCosts, met: largeWithinATenth, share: REQUIRED.largeWithinATenth },
    { name: 'All, within a factor of 2', all: costs, met: withinFactorTwo, share: REQUIRED.withinFactorTwo },
  ].map((line) => ({ ...line, needed: Math.ceil(line.share * line.all - 1e-9) }));
  return {
    gist: `The authors' procedure is within 10% of ${largeWithinATenth} of the ${largeCosts} costs of ${large}.`,
    table: {
      id: 'verdict',
      title: "The paper's costs",
      note: `The needed shares were set after seeing the fit. The speed of the paper's clock is the only fitted number. ${INFERENCE_NOTE}`,
      columns: [...textColumns("The paper's costs"), ...numberColumns('Count', 'Met', 'Needed')],
      rows: counts.map(({ name, all, met, needed }) => [name, ...[all, met, needed].map(numberCell)]),
    },
    test: { holds: counts.every(({ met, needed }) => met >= needed), rows: replay.matches.map(({ row }) => row) },
  };
}

export function improvesWithTime(dataset: Dataset): Finding {
  const subject = findPaperMethod(dataset);
  const rows = subject && hasPaperLimits(dataset, subject) ? lastRowsOf(dataset, subject) : [];
  if (!subject || rows.length === 0) return { gist: NEEDS_REPLAY };
  const rowAt = indexBy(paperRows(dataset), (row) => [row.solver, row.instance.name, row.seed, row.limit]);
  const families = meansByFamily(rows, ({ solver, instance, seed }) =>
    PAPER_LIMITS.map((limit) => regretAgainstOptimum(rowAt(solver, instance.name, seed, limit)[0])),
  );
  const open = families.filter(({ means }) => means[0] > 0);
  if (open.length === 0) return { gist: 'It had every optimum at the first limit already.' };
  const holds = open.every(({ means }) => means[means.length - 1] < means[0]);
  const span = `from ${formatLimit(PAPER_LIMITS[0])} to ${formatLimit(LONGEST_LIMIT)}`;
  const rule = `The cost of ${subject.label} above the optimum must fall ${span}, in every family where it is not 0 already.`;
  return {
    gist: `It ${holds ? 'falls' : 'does not fall'} ${span} in every family.`,
    table: tabulateMeans('Mean regret', rule, PAPER_LIMITS.map(formatLimit), families),
    test: { holds, rows },
  };
}

function lastRowsOf(dataset: Dataset, subject: LabelledSolver): Row[] {
  return paperRows(dataset).filter(({ solver, limit }) => solver === subject.name && limit === LONGEST_LIMIT);
}

function hasPaperLimits(dataset: Dataset, solver: LabelledSolver): boolean {
  return PAPER_LIMITS.every((limit) => limitsOf(solver, dataset).includes(limit));
}
