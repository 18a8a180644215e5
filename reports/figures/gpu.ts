import type { Dataset } from '../data/dataset.ts';
import { compareWithGpu } from '../paper/claims/gpu.ts';
import { AUTHORS_PROCEDURE, GPU_PROCEDURE } from '../paper/published.ts';
import { drawSizePanels } from './size-panels.ts';
import type { Figure } from './style.ts';

/** The paper's figure from real runs. Undefined unless the authors' procedure ran on both sides. */
export function authorsGpuFigure(dataset: Dataset): Figure | undefined {
  const comparison = compareWithGpu(dataset);
  if (!comparison) return undefined;
  const { pairs, isSoftware, notes } = comparison;
  const device = isSoftware ? 'Software adapter' : 'GPU';
  const onGpu = [true, false].map((isDense) => ({
    ...{ name: GPU_PROCEDURE, label: `${device}, ${isDense ? 'dense' : 'sparse'}`, isHollow: !isDense },
    ...{ colour: '#D55E00', shape: 'triangle-up' },
    rows: pairs.flatMap((pair) => (pair.isDense === isDense ? pair.gpu : [])),
  }));
  const onCpu = {
    ...{ name: AUTHORS_PROCEDURE, label: "CPU, on the paper's clock", colour: '#0072B2', shape: 'circle', dash: [] },
    rows: pairs.map(({ cpu }) => cpu),
  };
  return drawSizePanels(
    'cpu-against-gpu',
    `The authors' procedure on CPU and ${isSoftware ? 'a software adapter' : 'GPU'}`,
    isSoftware ? ['A software adapter says nothing of the speed of a GPU.', ...notes] : notes,
    [onCpu, ...onGpu],
  );
}
