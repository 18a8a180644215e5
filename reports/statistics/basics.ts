import { deviation } from 'd3-array';
import { groupsOf } from '../../harness/experiment/look-up.ts';

export interface Estimate {
  mean: number;
  /** The standard deviation of the seeds' means, if there are several and each has all the instances. */
  spread?: number;
  /** Runs behind the mean. */
  count: number;
}

/** A NaN among the values makes the sum NaN. In d3 it would count as 0. */
export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

/** The mean of a measure over the instances on which it is defined. Each counts once, however many seeds it has. */
export function estimate<Row extends { seed: number; instance: unknown }>(
  rows: Row[],
  measure: (row: Row) => number | undefined,
): Estimate | undefined {
  const samples = rows.flatMap((row) => {
    const value = measure(row);
    return value === undefined ? [] : { seed: row.seed, instance: row.instance, value };
  });
  if (samples.length < 2) return samples[0] && { mean: samples[0].value, count: 1 };
  const meansBy = (field: 'instance' | 'seed'): number[] =>
    groupsOf(samples, (sample) => sample[field]).map((group) => mean(group.map(({ value }) => value)));
  const instanceMeans = meansBy('instance');
  const seedMeans = meansBy('seed');
  const areAlike = samples.length === seedMeans.length * instanceMeans.length;
  return { mean: mean(instanceMeans), spread: areAlike ? deviation(seedMeans) : undefined, count: samples.length };
}
