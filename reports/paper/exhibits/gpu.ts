// What was measured on a device.

import { didRun } from '../../data/dataset.ts';
import { costCell, INSTANCE, LIMIT, STATUS } from '../../exhibits/columns.ts';
import { COUNT, declare, type Exhibit, type Measure } from '../../formats/exhibit.ts';
import type { PaperFindings } from '../findings.ts';
import { compareWithGpu, entriesOf } from '../gpu.ts';
import { onPaperInstances } from '../line-up.ts';
import { GPU_PROCEDURE } from '../published.ts';

const RATE: Measure = { format: (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 }) };
/** A step reads each entry of 4 bytes twice. */
const BYTES_PER_ENTRY = 8;

/** Every real run, also those that failed or are too few for a verdict. */
export function gpuRunTable({ dataset, archive }: PaperFindings): Exhibit | undefined {
  const comparison = compareWithGpu(onPaperInstances(dataset), archive.stored);
  const pairOf = new Map(comparison?.pairs.map((pair) => [pair.gpu, pair]));
  const hasRates = dataset.gpuFile !== undefined;
  return declare({
    id: 'gpu-runs',
    title: `Real runs of the authors' procedure on ${comparison?.card ?? 'a device'}`,
    caption: "The CPU's costs are replayed on the paper's clock.",
    items: dataset.rows
      .filter((row) => row.solver === GPU_PROCEDURE && didRun(row))
      .map((row) => ({ row, ...pairOf.get(row) })),
    columns: [
      INSTANCE,
      LIMIT,
      { name: 'cpu_cost', label: 'CPU', measure: COUNT, of: ({ cpu }) => cpu?.cost },
      { name: 'cost', label: 'Device', measure: COUNT, of: ({ row }) => costCell(row) },
      hasRates && {
        name: 'predicted_cost',
        label: 'Predicted',
        measure: COUNT,
        of: ({ prediction }) => prediction?.cost,
      },
      hasRates && { name: 'steps', label: 'Steps', measure: COUNT, of: ({ row }) => row.record?.steps },
      hasRates && {
        name: 'predicted_steps',
        label: 'Predicted',
        measure: COUNT,
        of: ({ prediction }) => prediction?.steps,
      },
      hasRates && {
        name: 'confirms',
        label: 'Confirms',
        of: ({ prediction }) => (prediction?.isConfirmed ? 'yes' : 'no'),
      },
      STATUS,
    ],
  });
}

export function gpuRateTable({ dataset: { gpuFile }, archive }: PaperFindings): Exhibit | undefined {
  if (!gpuFile?.device) return undefined;
  const items = archive.published.instances.flatMap((instance) => {
    const rates = gpuFile.dense.find((one) => one.instance === instance.name);
    return rates ? { ...rates, gigabytes: (BYTES_PER_ENTRY * entriesOf(instance) * rates.gpu) / 1e9 } : [];
  });
  return declare({
    id: 'gpu-rates',
    title: `Dense steps a second, measured on ${gpuFile.device.name}`,
    caption: `The CPU is one core, with ${gpuFile.cpuEngine}.`,
    items,
    columns: [
      { name: 'instance', label: 'Instance', of: ({ instance }) => instance },
      { name: 'cpu', label: 'CPU', measure: RATE, of: ({ cpu }) => cpu },
      { name: 'device', label: 'Device', measure: RATE, of: ({ gpu }) => gpu },
      { name: 'gb_per_s', label: 'GB read a second', measure: RATE, of: ({ gigabytes }) => gigabytes },
      items.some(({ torch }) => torch) && {
        name: 'torch',
        label: 'PyTorch on the device',
        measure: RATE,
        of: ({ torch }) => torch,
      },
    ],
  });
}
