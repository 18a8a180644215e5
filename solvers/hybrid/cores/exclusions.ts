import type { Oracle } from '../parts/oracle.ts';
import type { Work } from '../parts/part.ts';

const MOST_WORK = 1.5e8;
const WORK_PER_LITERAL = 30;

/** Per goal, the other goals that propagation shows it to exclude. It looks at as many as a fixed effort allows. */
export function* findExclusions(oracle: Oracle, goals: Map<number, bigint>): Work<Map<number, Set<number>>> {
  const exclusions = new Map<number, Set<number>>();
  const add = (one: number, other: number): void =>
    void exclusions.set(one, (exclusions.get(one) ?? new Set()).add(other));
  let workLeft = MOST_WORK;
  for (const literal of [...goals.keys()].sort((one, other) => Math.abs(one) - Math.abs(other))) {
    const implied = oracle.solver.implications(literal) ?? [];
    const excluded = implied.filter((other) => goals.has(-other));
    for (const other of excluded) {
      add(literal, -other);
      add(-other, literal);
    }
    const work = oracle.takeWork() + WORK_PER_LITERAL * (implied.length + 5 * excluded.length);
    yield work;
    workLeft -= work;
    if (workLeft < 0) break;
  }
  return exclusions;
}

/** A set of goals, from `first` on, of which at most one can be met. Encodings tend to number such goals together. */
export function growExclusiveSet(
  first: number,
  exclusions: Map<number, Set<number>>,
  isOpen: (literal: number) => boolean,
): number[] {
  const distance = (literal: number): number => Math.abs(Math.abs(literal) - Math.abs(first));
  const members = [first];
  for (const candidate of [...(exclusions.get(first) ?? [])]
    .filter(isOpen)
    .sort((one, other) => distance(one) - distance(other))) {
    if (members.every((member) => exclusions.get(candidate)?.has(member))) members.push(candidate);
  }
  return members;
}
