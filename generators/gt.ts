import type { Formula } from '../formula/formula.ts';
import { Encoding, range, rangeWithout } from './encoding.ts';

/** The ordering principle: a strict partial order in which every element has a greater one. */
export function generateOrdering(size: number): Formula {
  const encoding = new Encoding();
  const greater = (one: number, other: number): number => encoding.pair(one, other);
  for (const i of range(size)) {
    for (let j = i + 1; j < size; j++) encoding.addClause([-greater(i, j), -greater(j, i)]);
  }
  for (const i of range(size)) {
    for (const j of rangeWithout(size, i)) {
      for (const k of rangeWithout(size, i)) {
        if (k !== j) encoding.addClause([-greater(i, j), -greater(j, k), greater(i, k)]);
      }
    }
  }
  for (const j of range(size)) encoding.addClause(rangeWithout(size, j).map((k) => greater(k, j)));
  return encoding.finish();
}
