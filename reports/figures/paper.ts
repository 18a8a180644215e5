// The paper's figures, at its limits. Published costs are black lines and ours are marks, so grey print tells them apart.
import { LOOK_AHEAD, paperRateOf } from '../../harness/experiment/clock.ts';
import type { Row } from '../data/dataset.ts';
import { countSkipped, paperCost } from '../data/measures.ts';
import { count } from '../formats/text.ts';
import type { Entry } from '../paper/line-up.ts';
import { AUTHORS_PROCEDURE, PAPER_CREDIT } from '../paper/published.ts';
import { costAtRate, describePaperClock, INFERENCE_NOTE } from '../paper/replay.ts';
import { labelAmong, listOthers, listYardstick, nameInPaper, STORED_NOTE } from '../tables/paper.ts';
import { drawSizePanels, type SizeSeries } from './size-panels.ts';
import { type Figure, seriesOf } from './style.ts';

const DASHES: Record<string, number[]> = { rc2: [5, 2], fm: [1, 2], lsu: [5, 1.5, 1, 1.5], torchmsat: [] };
/** RC2 and FM skip the same instances, where these two make a plus. */
const SKIPPED_SHAPES = ['M0,-1L0,1', 'M-1,0L1,0'];

export function comparisonFigure(entries: Entry[]): Figure | undefined {
  const shown = ['rc2', 'fm', 'lsu', 'torchmsat'].flatMap((name) => entries.filter((one) => nameInPaper(one) === name));
  const notes = shown.some(({ solver }) => solver.name === AUTHORS_PROCEDURE) ? [INFERENCE_NOTE] : [];
  return drawEntries('comparison', "The paper's comparison: cost against size", shown, notes);
}

export function controlsFigure(entries: Entry[]): Figure | undefined {
  const others = listOthers(entries);
  const shown = others.length > 0 ? [...listYardstick(entries), ...others] : [];
  return drawEntries('controls', 'The methods that the paper leaves out: cost against size', shown);
}

/** The paper's torchmSAT with nothing but ours beside it. */
export function besidePublishedFigure(entries: Entry[]): Figure | undefined {
  const shown = entries.filter((entry) => nameInPaper(entry) === 'torchmsat');
  const title = "The authors' procedure beside the paper's torchmSAT";
  return shown.length > 1 ? drawEntries('beside-published', title, shown, [INFERENCE_NOTE]) : undefined;
}

/** To the paper's method a GPU means more steps in the same time, which its runs show by going on. */
export function predictedGpuFigure(entries: Entry[]): Figure | undefined {
  const shown = entries.filter((entry) => nameInPaper(entry) === 'torchmsat' && entry.source !== 'published');
  const onCpu = shown.map(
    ({ solver, source, rows }): SizeSeries => ({
      ...{ ...seriesOf([solver])[0], label: `CPU, ${source}` },
      ...{ source, rows, isHollow: source === 'stored run' },
    }),
  );
  const faster = shown.flatMap(({ solver, rows }) =>
    rows.flatMap((row) => {
      const cost = costAtRate(row, solver, LOOK_AHEAD * (paperRateOf(solver) ?? 0));
      return cost === undefined ? [] : { ...row, cost: BigInt(cost) };
    }),
  );
  const onGpu = {
    ...onCpu[0],
    label: 'GPU, predicted',
    colour: '#D55E00',
    dash: [],
    source: 'predicted',
    rows: faster,
  };
  const notes = [
    `No GPU ran this. The prediction gives the authors' procedure ${LOOK_AHEAD} times as many steps in each limit.`,
    'The paper shows its GPU results in figures alone, with no numbers to draw here.',
    ...describeSources(shown),
  ];
  return drawSizePanels('cpu-against-gpu', 'CPU against GPU: a prediction', notes, [...onCpu, onGpu]);
}

function drawEntries(id: string, title: string, entries: Entry[], more: string[] = []): Figure | undefined {
  const skipped = countSkipped(entries.flatMap(({ rows }) => rows));
  const notes = [
    'A run with no answer is drawn at the number of clauses, as in the paper.',
    ...(skipped > 0 ? [`So are ${count(skipped, 'skipped run')}, which followed smaller rows with no answer.`] : []),
    ...describeSources(entries),
    ...more,
  ];
  return drawSizePanels(
    id,
    title,
    notes,
    entries.flatMap((entry) => toSeries(entry, labelAmong(entries, entry))),
  );
}

function toSeries({ solver, source, rows: all }: Entry, label: string): SizeSeries[] {
  const [measured, skipped] = [false, true].map((isSkipped) =>
    all
      .filter(({ status }) => (status === 'skipped') === isSkipped)
      .map((row): Row => ({ ...row, cost: BigInt(paperCost(row)) })),
  );
  const curve = { ...seriesOf([solver])[0], source, label: `${label}, ${source}`, rows: measured };
  if (source === 'published') return [{ ...curve, colour: 'black', dash: DASHES[solver.name] }];
  return [
    { ...curve, isHollow: source === 'stored run' },
    {
      ...curve,
      label: `${label}, skipped in ${source}`,
      shape: SKIPPED_SHAPES[Number(solver.name === 'fm')],
      rows: skipped,
    },
  ];
}

function describeSources(entries: Entry[]): string[] {
  const has = (source: Entry['source']): boolean => entries.some((entry) => entry.source === source);
  return [
    has('published') && `Lines are the costs in the appendix of ${PAPER_CREDIT}.`,
    has('this run') && "Filled marks are this run's.",
    has('stored run') && `Hollow marks are the stored run's. ${STORED_NOTE}`,
    describePaperClock(entries.map((entry) => ({ ...entry.solver, label: labelAmong(entries, entry) }))),
  ].filter((note) => typeof note === 'string');
}
