import { isOnPaperClock, isReplay, LOOK_AHEAD, paperRateOf } from '../../harness/experiment/clock.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { atCommonLimits, type Dataset, didRun, findBuiltIn, solversThatRan } from '../data/dataset.ts';
import { paperRows } from '../data/measures.ts';
import { formatLimit } from '../formats/text.ts';
import { PAPER_CREDIT } from '../paper/published.ts';
import { costAtRate } from '../paper/replay.ts';
import { drawSizePanels, toPoints } from './size-panels.ts';
import { type Figure, seriesOf } from './style.ts';

/** The paper's main figure: a panel per family and limit. */
export function comparisonFigure(dataset: Dataset): Figure | undefined {
  const series = seriesOf(dataset, solversThatRan(dataset));
  const title = dataset.isPublished ? 'Cost against size, as published' : 'Cost against size';
  return drawSizePanels(
    'comparison',
    title,
    dataset.isPublished ? [`Data: ${PAPER_CREDIT}.`] : [],
    toPoints(dataset.rows.filter(didRun), series),
    series,
  );
}

/** Measured if the GPU solver ran, and else predicted. */
export function cpuAgainstGpuFigure(whole: Dataset): Figure | undefined {
  const dataset = atCommonLimits(whole);
  const solvers = ['torchmsat', 'torchmsat-gpu'].flatMap((name) => findBuiltIn(dataset, name) ?? []);
  if (solvers.length < 2) return predictGpuFigure(whole);
  const series = seriesOf(dataset, solvers);
  const isSoftware = dataset.rows.some(({ record }) => record?.device?.isSoftware);
  const notes = isSoftware ? ['The GPU code ran on a software adapter, which says nothing of the speed of a GPU.'] : [];
  return drawSizePanels(
    'cpu-against-gpu',
    'torchmSAT on CPU and GPU',
    notes,
    toPoints(dataset.rows.filter(didRun), series),
    series,
  );
}

/** Each of our limits beside the same limit of the paper's, or else its longest. */
export function besidePublishedFigure(ours: Dataset, published: Dataset): Figure | undefined {
  const solver = findBuiltIn(ours, 'torchmsat');
  const own = paperRows(ours).filter((row) => row.solver === solver?.name);
  if (!solver || own.length === 0) return undefined;
  const hasSameLimits = ours.limits.every((limit) => published.limits.includes(limit));
  const longest = lastLimit(published);
  const families = new Set(own.map(({ instance }) => instance.family));
  const theirs = ours.limits.flatMap((limit) =>
    published.rows
      .filter(
        (row) =>
          row.solver === solver.name &&
          families.has(row.instance.family) &&
          row.limit === (hasSameLimits ? limit : longest),
      )
      .map((row) => ({ ...row, limit })),
  );
  const here = {
    ...seriesOf(ours, [solver])[0],
    label: isOnPaperClock(solver) ? "here, on the paper's clock" : 'here',
  };
  const paper = {
    name: solver.name,
    label: `in the paper${hasSameLimits ? '' : `, after ${formatLimit(longest)}`}`,
    colour: '#777777',
    shape: 'square',
  };
  const points = [...toPoints(theirs, [paper]), ...toPoints(own, [here])];
  return drawSizePanels(
    'beside-published',
    'torchmSAT here and in the paper',
    [`The paper's data: ${PAPER_CREDIT}.`],
    points,
    [here, paper],
  );
}

/** To the paper's method a GPU means more steps in the same time, which the replay shows by running on. */
function predictGpuFigure(dataset: Dataset): Figure | undefined {
  const solver = solversThatRan(dataset).find((one) => isReplay(one) && isOnPaperClock(one));
  if (!solver) return undefined;
  const onCpu = paperRows(dataset).filter((row) => row.solver === solver.name);
  const onGpu = onCpu.flatMap((row) => {
    const cost = costAtRate(row, solver, LOOK_AHEAD * (paperRateOf(solver) ?? 0));
    return cost === undefined ? [] : { ...row, cost: BigInt(cost) };
  });
  const cpu = { ...seriesOf(dataset, [solver])[0], label: "CPU: the authors' procedure, replayed" };
  const gpu = {
    ...cpu,
    label: `GPU, predicted: ${LOOK_AHEAD} times the steps`,
    colour: '#56B4E9',
    shape: 'triangle-right',
  };
  return drawSizePanels(
    'cpu-against-gpu',
    'torchmSAT on CPU and GPU: a prediction',
    [`No GPU ran this. The prediction gives the authors' procedure ${LOOK_AHEAD} times as many steps in each limit.`],
    [...toPoints(onCpu, [cpu]), ...toPoints(onGpu, [gpu])],
    [cpu, gpu],
  );
}
