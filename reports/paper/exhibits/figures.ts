// The paper's figures of cost against size: plain, beside the published, and with what it leaves out.

import { LOOK_AHEAD } from '../../../harness/experiment/clock.ts';
import type { Row } from '../../data/dataset.ts';
import { listSigns } from '../../data/marks.ts';
import { drawSizePanels } from '../../exhibits/by-size.ts';
import { solverCell } from '../../exhibits/columns.ts';
import type { Curves } from '../../exhibits/over-time.ts';
import type { Exhibit } from '../../formats/exhibit.ts';
import type { Value } from '../../formats/table.ts';
import { count } from '../../formats/text.ts';
import type { PaperFindings } from '../findings.ts';
import { compareWithGpu, type GpuPair, predictGpu } from '../gpu.ts';
import { onPaperInstances, type Series } from '../line-up.ts';
import { AUTHORS_PROCEDURE, GPU_PROCEDURE } from '../published.ts';

const GPU_PLACE = 4;

export function comparisonFigure({ featured }: PaperFindings): Exhibit | undefined {
  return drawSizePanels(
    { id: 'comparison', title: 'Cost against size, for each family and time limit' },
    featured().map(toCurves),
  );
}

export function comparisonBesidePublished({ series, archive, dataset }: PaperFindings): Exhibit | undefined {
  if (dataset.isPublished) return undefined;
  const curves = series().flatMap((one) => {
    const ours = toCurves(one);
    const rows = archive.published.rows.filter(({ solver }) => solver === one.nameInPaper);
    const theirs: Value = { ...ours.solver, value: one.nameInPaper, look: { place: one.solver.place, stroke: 'pale' } };
    return one.nameInPaper ? [ours, { solver: theirs, rows }] : [];
  });
  return drawSizePanels(
    {
      id: 'beside-published',
      title: 'Cost against size, as reproduced and as published',
      caption: 'The thin lines are reproduced, and the pale bands of the same colours are the costs in the paper.',
    },
    curves,
  );
}

export function controlsFigure({ series }: PaperFindings): Exhibit | undefined {
  const others = series().filter(({ nameInPaper }) => !nameInPaper);
  if (others.length === 0) return undefined;
  const yardstick = series().filter(({ nameInPaper }) => nameInPaper === 'torchmsat');
  const title = 'Cost against size for the methods that the paper leaves out';
  return drawSizePanels({ id: 'controls', title }, [...yardstick, ...others].map(toCurves));
}

/** From what was measured on a device, if anything was, and otherwise a prediction. */
export function gpuFigure({ dataset, archive, series }: PaperFindings): Exhibit | undefined {
  const id = 'cpu-against-gpu';
  const method = series().find(({ nameInPaper }) => nameInPaper === 'torchmsat');
  const toSide = (label: string, name: string, place: number, rows: Row[]): Curves => ({
    solver: { text: label + listSigns(rows).join(''), value: name, look: { place } },
    rows,
  });
  const onCpu = (rows: Row[]): Curves => toSide('CPU', AUTHORS_PROCEDURE, GPU_PLACE - 1, rows);
  const comparison = compareWithGpu(onPaperInstances(dataset), archive.stored);
  if (comparison) {
    const { pairs, inferred, card, isSoftware } = comparison;
    const device = isSoftware ? 'Software adapter' : 'GPU';
    const toRows = (own: GpuPair[]): Row[] => own.map(({ gpu }) => gpu);
    const name = (!isSoftware && dataset.gpuFile?.device?.name) || device;
    const onGpu = ['dense', 'sparse'].map((kind, place) => {
      const own = pairs.filter(({ isDense }) => isDense === (kind === 'dense'));
      return toSide(`${device}, ${kind} runs`, GPU_PROCEDURE, GPU_PLACE + 1 + place, toRows(own));
    });
    onGpu.unshift(toSide(`${name}, from its step rate`, 'inferred', GPU_PLACE, toRows(inferred)));
    const title = `torchmSAT on a CPU and on ${card}${isSoftware ? ', which decides nothing' : ''}`;
    const caption = `Only the ${count(pairs.length, 'result')} marked as runs are real; the other costs follow from step rates.`;
    return drawSizePanels({ id, title, caption }, [onCpu([...inferred, ...pairs].map(({ cpu }) => cpu)), ...onGpu]);
  }
  if (!method || dataset.isPublished) return undefined;
  const predicted = predictGpu(method.solver, method.points);
  return drawSizePanels(
    {
      id,
      title: 'torchmSAT on a CPU, and a prediction for a GPU',
      caption: `No GPU ran this: the prediction takes ${LOOK_AHEAD} times as many steps in each limit.`,
    },
    [onCpu(method.points), toSide('GPU, predicted', `${AUTHORS_PROCEDURE} at ${LOOK_AHEAD} R`, GPU_PLACE, predicted)],
  );
}

function toCurves({ solver, points }: Series): Curves {
  return { solver: solverCell(solver, points), rows: points };
}
