// The claims about how many steps fit into a limit. They are judged on the paper's clock, since our engines take
// thousands of times as many steps a second as the paper's.

import { LOOK_AHEAD, limitsOf, paperRateOf } from '../../../harness/experiment/clock.ts';
import { indexBy } from '../../../harness/experiment/look-up.ts';
import { describeDevice } from '../../../solvers/runtime/process/launcher.ts';
import type { Dataset, LabelledSolver, Row } from '../../data/dataset.ts';
import { paperRows, regretAgainstOptimum } from '../../data/measures.ts';
import { formatLimit, formatRate } from '../../formats/text.ts';
import { LONGEST_LIMIT, PAPER_LIMITS } from '../published.ts';
import { costAtRate, INFERENCE_NOTE, LARGE_COST, matchPublished, measureAgreement } from '../replay.ts';
import { type Finding, findPaperMethod, listMeans, meansByFamily } from './finding.ts';

/** A little below what one seed of the replay reaches against another. They were set after seeing the fit. */
const REQUIRED = { withinFactorTwo: 475 / 600, largeWithinATenth: 90 / 140 };

const NEEDS_REPLAY = 'It needs runs of torchmsat-authors at 1, 5 and 10 min.';

export function meetsPublishedCosts(dataset: Dataset): Finding {
  if (dataset.isPublished) return { evidence: 'These are the published costs.' };
  const method = findPaperMethod(dataset);
  const [replay] = method && hasPaperLimits(dataset, method) ? matchPublished(dataset, [method]) : [];
  if (!replay) return { evidence: NEEDS_REPLAY };
  const { costs, withinFactorTwo, largeCosts, largeWithinATenth } = measureAgreement(replay.matches);
  const percent = (share: number): string => `${Math.floor(100 * share)}%`;
  return {
    evidence:
      `Of the costs of ${replay.solver.label}, ${percent(REQUIRED.withinFactorTwo)} must be within a factor of 2 of the ` +
      `paper's: ${withinFactorTwo} of ${costs} are. Of the paper's costs of ${LARGE_COST} or more, ` +
      `${percent(REQUIRED.largeWithinATenth)} must be met within 10%: ${largeWithinATenth} of ${largeCosts} are. ` +
      `The speed of the paper's clock, R, is the only fitted number. ${INFERENCE_NOTE}`,
    remark: `${withinFactorTwo} of the ${costs} replayed costs are within a factor of 2.`,
    test: {
      holds:
        withinFactorTwo >= REQUIRED.withinFactorTwo * costs &&
        largeWithinATenth >= REQUIRED.largeWithinATenth * largeCosts,
      rows: replay.matches.map(({ row }) => row),
    },
  };
}

export function improvesWithTime(dataset: Dataset): Finding {
  const subject = findPaperMethod(dataset);
  const rows = subject && hasPaperLimits(dataset, subject) ? lastRowsOf(dataset, subject) : [];
  if (!subject || rows.length === 0) return { evidence: NEEDS_REPLAY };
  const rowAt = indexBy(paperRows(dataset), (row) => [row.solver, row.instance.name, row.seed, row.limit]);
  const families = meansByFamily(rows, ({ solver, instance, seed }) =>
    PAPER_LIMITS.map((limit) => regretAgainstOptimum(rowAt(solver, instance.name, seed, limit)[0])),
  );
  const open = families.filter(({ means }) => means[0] > 0);
  if (open.length === 0) return { evidence: `${subject.label} had every optimum at the first limit already.` };
  return {
    evidence:
      `The mean regret of ${subject.label}, its cost above the optimum, must fall from ${formatLimit(PAPER_LIMITS[0])} to ` +
      `${formatLimit(rows[0].limit)} in every family where it is not 0 already. ${listMeans(families, ' → ')}.`,
    test: { holds: open.every(({ means }) => means[means.length - 1] < means[0]), rows },
  };
}

export function gainsFromGpu(dataset: Dataset): Finding {
  if (dataset.isPublished) return { evidence: 'The paper shows its GPU results in figures alone, with no numbers.' };
  const needs = 'It needs torchmsat-authors and torchmsat-gpu in one experiment, on a machine with a GPU.';
  const subject = findPaperMethod(dataset);
  const ownRows = subject ? lastRowsOf(dataset, subject) : [];
  if (!subject || ownRows.length === 0) return { evidence: needs };
  const measured = dataset.invocations.findLast(({ denseRates }) => denseRates)?.denseRates;
  const isReal = measured?.device.isSoftware === false;
  const ownRate = paperRateOf(subject) ?? 0;
  const rates = isReal ? [measured.cpu, measured.gpu] : [ownRate, LOOK_AHEAD * ownRate];
  // A device that is faster than a run looked ahead is credited with no more than that.
  const costsOf = (row: Row): number[] =>
    rates.map(
      (rate) =>
        costAtRate(row, subject, rate) ?? costAtRate(row, subject, LOOK_AHEAD * ownRate) ?? row.instance.clauses,
    );
  const families = meansByFamily(ownRows, costsOf);
  const means = `${formatLimit(ownRows[0].limit)} on the paper's clock: ${listMeans(families, ' → ')}.`;
  if (!isReal) {
    const reason = measured ? 'torchmsat-gpu ran on a software adapter, which says nothing of a GPU.' : needs;
    return {
      evidence: `${reason} As a prediction, a device ${LOOK_AHEAD} times as fast would change the mean cost of the authors' procedure at ${means}`,
      remark: 'No real GPU ran it.',
    };
  }
  const holds =
    families.every(({ means: [cpu, gpu] }) => gpu <= cpu) && families.some(({ means: [cpu, gpu] }) => gpu < cpu);
  return {
    evidence:
      `The dense step rate R is ${formatRate(measured.cpu)} on the CPU, in TensorFlow.js, and ${formatRate(measured.gpu)} on ` +
      `${describeDevice(measured.device)}. From the first to the second, the replay's mean cost must fall in some family and rise in none. At ${means}`,
    test: { holds, rows: ownRows },
  };
}

function lastRowsOf(dataset: Dataset, subject: LabelledSolver): Row[] {
  return paperRows(dataset).filter(({ solver, limit }) => solver === subject.name && limit === LONGEST_LIMIT);
}

function hasPaperLimits(dataset: Dataset, solver: LabelledSolver): boolean {
  return PAPER_LIMITS.every((limit) => limitsOf(solver, dataset).includes(limit));
}
