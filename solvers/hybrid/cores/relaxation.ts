import type { SatSolver } from '../../sat/solver.ts';
import type { Objective } from '../objective.ts';
import { Totalizer } from './totalizer.ts';

/** The goal that fewer than `count` of a core's goals are missed. */
export interface Allowance {
  missed: Totalizer;
  count: number;
}

/**
 * The objective as cores rewrite it (OLL; Morgado, Dodaro and Marques-Silva, 2014).
 *
 * Invariant: a model costs at least `bound` plus the weights of the goals that it misses, and exactly that if it
 * meets them all and nothing is `deferred`.
 */
export class Relaxation {
  bound: bigint;
  /** By DIMACS literal. No weight is 0. */
  readonly goals: Map<number, bigint>;
  /** New goals wait until no core is left among the old, which finds disjoint cores with no new clause. */
  private deferred: (Allowance & { weight: bigint })[] = [];
  private readonly allowances = new Map<number, Allowance>();

  constructor(
    objective: Objective,
    private readonly solver: SatSolver,
  ) {
    this.bound = objective.baseCost;
    this.goals = new Map(objective.goals.map(({ literal, weight }) => [literal, weight]));
  }

  get hasDeferred(): boolean {
    return this.deferred.length > 0;
  }

  /** At least one of these goals is missed. */
  payForCore(core: number[]): void {
    const weight = this.takeLeastWeight(core);
    this.bound += weight;
    if (core.length > 1)
      this.deferred.push({ missed: new Totalizer(core.map((literal) => -literal)), count: 2, weight });
  }

  /** At most one of these goals is met. */
  payForExclusiveSet(members: number[]): void {
    const weight = this.takeLeastWeight(members);
    this.bound += BigInt(members.length - 1) * weight;
    const meetsOne = this.solver.addVariable();
    this.solver.addClause([-meetsOne, ...members]);
    this.goals.set(meetsOne, weight);
  }

  admitDeferred(): void {
    for (const { missed, count, weight } of this.deferred.splice(0)) {
      const literal = -missed.atLeast(count, this.solver);
      this.goals.set(literal, (this.goals.get(literal) ?? 0n) + weight);
      this.allowances.set(literal, { missed, count });
    }
  }

  /** A model that misses a goal this heavy is no better than `bestCost`, so the goal becomes a clause. */
  harden(bestCost: bigint): void {
    const gap = bestCost - this.bound;
    for (const [literal, weight] of this.goals) {
      if (weight < gap) continue;
      this.solver.addClause([literal]);
      this.goals.delete(literal);
    }
  }

  /** The weight taken from an allowance passes to the next one of its core. */
  private takeLeastWeight(literals: number[]): bigint {
    const weights = literals.map((literal) => this.goals.get(literal) ?? 0n);
    const weight = weights.reduce((least, other) => (other < least ? other : least));
    for (const [place, literal] of literals.entries()) {
      if (weights[place] === weight) this.goals.delete(literal);
      else this.goals.set(literal, weights[place] - weight);
      const allowance = this.allowances.get(literal);
      if (allowance && allowance.count < allowance.missed.size)
        this.deferred.push({ ...allowance, count: allowance.count + 1, weight });
    }
    return weight;
  }
}
