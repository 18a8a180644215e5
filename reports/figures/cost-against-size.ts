// An experiment's own costs, at its own limits.
import { type Dataset, didRun, findBuiltIn, type LabelledSolver, solversThatRan } from '../data/dataset.ts';
import { drawSizePanels, type SizeSeries } from './size-panels.ts';
import { type Figure, seriesOf } from './style.ts';

export function costAgainstSizeFigure(id: string, dataset: Dataset): Figure | undefined {
  return drawSizePanels(id, 'Cost against size', [], toSeries(dataset, solversThatRan(dataset)));
}

/** Undefined unless Algorithm 1 ran on both. */
export function measuredGpuFigure(dataset: Dataset): Figure | undefined {
  const solvers = ['torchmsat', 'torchmsat-gpu'].flatMap((name) => findBuiltIn(dataset, name) ?? []);
  if (solvers.length < 2) return undefined;
  const isSoftware = dataset.rows.some(({ record }) => record?.device?.isSoftware);
  const notes = isSoftware ? ['The GPU code ran on a software adapter, which says nothing of the speed of a GPU.'] : [];
  return drawSizePanels('cpu-against-gpu', 'Algorithm 1 on CPU and GPU', notes, toSeries(dataset, solvers));
}

function toSeries({ rows }: Dataset, solvers: LabelledSolver[]): SizeSeries[] {
  return seriesOf(solvers).map((series) => ({
    ...series,
    isHollow: true,
    rows: rows.filter((row) => didRun(row) && row.solver === series.name),
  }));
}
