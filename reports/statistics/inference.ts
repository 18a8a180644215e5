// How sure a mean over instances is. There are two questions, and docs/design/statistics.md has the method in full:
// is a solver better on these families, and is it likely to be better on others?

import jStat from 'jstat';
import { groupsOf } from '../../harness/experiment/look-up.ts';
import { mean } from './basics.ts';
import { flipSigns } from './sign-flips.ts';

export const SIGNIFICANCE = 0.05;

/** A value per instance, with its seeds already averaged. */
export interface Sample {
  family: string;
  value: number;
}

export interface Mean {
  mean: number;
  /** Student's, at 95%, for more instances of the same families. Absent with a single instance. */
  interval?: [low: number, high: number];
}

/** Both are two-sided. */
export interface PValues {
  /** With each instance as a unit. */
  theseFamilies: number;
  /** With each family as a unit, whatever its size. 1 if the families lean the other way than the instances. */
  otherFamilies: number;
}

/** The interval is cut to the range in which the values can lie. */
export function estimateMean(values: number[], least = -Infinity, most = Infinity): Mean {
  const centre = mean(values);
  const degrees = values.length - 1;
  if (degrees < 1) return { mean: centre };
  const error = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / degrees);
  const halfWidth = jStat.studentt.inv(1 - SIGNIFICANCE / 2, degrees) * error;
  return { mean: centre, interval: [Math.max(centre - halfWidth, least), Math.min(centre + halfWidth, most)] };
}

/** For differences between two solvers: the chance of so large a mean if the two were equal. */
export function testDifferences(samples: Sample[]): PValues {
  const valuesOf = (group: Sample[]): number[] => group.map(({ value }) => value);
  const families = groupsOf(samples, ({ family }) => family).map((group) => mean(valuesOf(group)));
  const agree = Math.sign(mean(families)) === Math.sign(mean(valuesOf(samples)));
  return { theseFamilies: flipSigns(valuesOf(samples)), otherFamilies: agree ? flipSigns(families) : 1 };
}

/** With fewer units, not even a win on each is significant after the correction for so many tests. */
export function fewestUnits(testCount: number): number {
  return 1 + Math.ceil(Math.log2(testCount / SIGNIFICANCE));
}

/** Holm's correction: the chance of any false finding among all the tests is then at most the level. */
export function correctForMany(pValues: number[]): number[] {
  const ascending = [...pValues.keys()].sort((one, other) => pValues[one] - pValues[other]);
  const corrected = [...pValues];
  let highest = 0;
  for (const [rank, test] of ascending.entries()) {
    highest = Math.max(highest, Math.min(1, (pValues.length - rank) * pValues[test]));
    corrected[test] = highest;
  }
  return corrected;
}
