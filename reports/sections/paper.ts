// The sections of a report about the paper. It opens with the paper's own exhibits, at the paper's limits.

import { isReplay } from '../../harness/experiment/clock.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { didRun, solversThatRan } from '../data/dataset.ts';
import { count, formatLimit, joinSentences, listInWords } from '../formats/text.ts';
import { countInstances } from '../paper/line-up.ts';
import { listObservations } from '../paper/observations.ts';
import { stateOptima } from '../paper/optima.ts';
import { PAPER_CREDIT, PAPER_ERRORS } from '../paper/published.ts';
import { measureAgreement } from '../paper/replay.ts';
import type { Verdict } from '../paper/verdicts.ts';
import { creditAlgorithmOne } from '../tables/rates.ts';
import type { Exhibits } from './exhibits.ts';
import { type Block, type Section, showFigures, showTables } from './section.ts';

const AT_ITS_LIMITS = 'at 1, 5 or 10 min';

export function listPaperSections(exhibits: Exhibits, isPart: boolean): Section[] {
  const { dataset, archive } = exhibits;
  const showOpening = (): Block[] => {
    const verdicts = listVerdicts(exhibits, isPart);
    const optima =
      archive && exhibits.table('regret')?.rows.length && stateOptima(archive.published.instances, archive.optima);
    const shown = [
      ...showTables(exhibits, 'regret'),
      ...(optima ? [{ text: optima }] : []),
      ...showFigures(exhibits, 'comparison', 'cpu-against-gpu'),
    ];
    const text = `The paper's table and figures need one of its solvers ${AT_ITS_LIMITS}. The other sections have what was chosen.`;
    return [
      ...(verdicts.length > 0 ? [{ answer: stateFindings(exhibits, verdicts) }] : []),
      ...(shown.length > 0 ? shown : [{ text }]),
      verdicts.length > 0 ? { verdicts } : { text: 'No claim of the paper can be judged on this part of the results.' },
    ];
  };
  const showControls = (): Block[] => {
    const observations = archive && !dataset.isPublished ? listObservations(dataset, archive) : [];
    const items = observations.map(({ title, gist, comment, isStored }) =>
      joinSentences(`${title}${isStored ? ', from a stored run' : ''}.`, gist, comment),
    );
    return [
      ...[...showTables(exhibits, 'controls'), ...showFigures(exhibits, 'controls')],
      ...(items.length > 0 ? [{ title: 'What the paper does not test', items }] : []),
    ];
  };
  const showOwnRuns = (): Block[] => {
    const text = describeRace(exhibits);
    return text
      ? [{ text }, ...showTables(exhibits, 'mean-cost', 'problems'), ...showFigures(exhibits, 'race')]
      : showTables(exhibits, 'mean-cost', 'regret-lsu', 'problems');
  };
  return [
    { id: 'answer', title: "The paper's results", blocks: showOpening },
    {
      id: 'controls',
      title: 'Other methods',
      needs: `a method that the paper leaves out, ${AT_ITS_LIMITS}`,
      blocks: showControls,
    },
    {
      id: 'procedure',
      title: 'What gave its costs',
      needs: `the authors' procedure or Algorithm 1, ${AT_ITS_LIMITS}`,
      blocks: () => [
        ...showTables(exhibits, 'agreement'),
        ...showFigures(exhibits, 'replay'),
        ...showTables(exhibits, 'learning-rates'),
      ],
    },
    { id: 'own', title: dataset.isPublished ? 'Means of its raw costs' : 'This run alone', blocks: showOwnRuns },
    {
      id: 'errors',
      title: 'Errors in the paper',
      blocks: () => [{ title: `Errors in ${PAPER_CREDIT}`, items: PAPER_ERRORS }],
    },
  ];
}

/** In a part of the results, a claim is untested only because its runs were left out. */
export function listVerdicts({ verdicts }: Exhibits, isPart: boolean): Verdict[] {
  return verdicts().filter(({ outcome }) => !isPart || outcome !== 'not tested');
}

/** Undefined if this run has no solver at other limits than the paper's. */
export function describeRace({ common, figure }: Exhibits): string | undefined {
  if (!figure('race')) return undefined;
  const [solvers, instances] = [solversThatRan(common()).length, countInstances(common().rows.filter(didRun))];
  return (
    `A race shows that ${count(solvers, 'solver')} run${solvers === 1 ? 's' : ''} on this machine: ${count(instances, 'instance')}, for up to ` +
    `${formatLimit(lastLimit(common()))}. Its limits are not the paper's, so it is not set against the paper's costs.`
  );
}

function stateFindings({ replays, archive }: Exhibits, verdicts: Verdict[]): string {
  const tally = (['reproduced', 'not reproduced', 'not tested'] as const).flatMap((outcome) => {
    const { length, 0: first } = verdicts.filter((verdict) => verdict.outcome === outcome);
    if (length === 0) return [];
    return length > 1 ? `${length} are ${outcome}` : `1 is ${outcome} ("${first.claim}")`;
  });
  const stored = verdicts.filter(({ lack }) => lack).length;
  const [authors, printed] = [true, false].map((isAuthors) => {
    const replay = replays().find(({ solver }) => isReplay(solver) === isAuthors);
    return replay && measureAgreement(replay.matches.filter(({ row }) => row.seed === replay.matches[0].row.seed));
  });
  const isClear =
    authors && printed?.largeCosts === authors.largeCosts && authors.largeWithinATenth > 2 * printed.largeWithinATenth;
  return joinSentences(
    `Of ${count(verdicts.length, 'claim')} of the paper, ${listInWords(tally)}.`,
    stored > 0 && `The stored run decides ${stored} of them.`,
    isClear &&
      "We infer that the paper's costs come from the procedure in the authors' repository, and not from the Algorithm 1 that it prints.",
    isClear && archive && creditAlgorithmOne(archive),
  );
}
