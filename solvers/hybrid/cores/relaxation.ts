import type { Argument } from '../../proof/proof.ts';
import type { SatSolver } from '../../sat/solver.ts';
import type { CostSum, Objective } from '../shared/objective.ts';
import { Totalizer } from './totalizer.ts';

/** The term that fewer than `count` of a core's terms are missed. */
interface Allowance {
  missed: Totalizer;
  count: number;
  weight: bigint;
  /** The step of the argument that it belongs to. */
  step: number;
}

/**
 * The objective as cores rewrite it (OLL; Morgado, Dodaro and Marques-Silva, 2014).
 *
 * Invariant: a model costs at least `bound` plus the weights of the terms that it misses, and exactly that if it
 * meets them all and nothing is `deferred`.
 */
export class Relaxation {
  bound: bigint;
  /** By DIMACS literal. No weight is 0. */
  readonly terms: Map<number, bigint>;
  /** New terms wait until no core is left among the old, which finds disjoint cores with no new clause. */
  private deferred: Allowance[] = [];
  /** By literal, the allowances whose next one is not there yet. */
  private readonly allowances = new Map<number, Allowance>();
  /** For a proof, a constraint for each core or exclusive set, with the weight that it was paid at. */
  private readonly steps: Argument['steps'] = [];
  readonly argue = (): Argument => ({ steps: this.steps });

  constructor(
    objective: Objective,
    private readonly solver: SatSolver,
  ) {
    this.bound = objective.baseCost;
    this.terms = new Map(objective.terms.map(({ literal, weight }) => [literal, weight]));
  }

  get hasDeferred(): boolean {
    return this.deferred.length > 0;
  }

  /** At least one of these terms is missed. */
  payForCore(core: number[]): void {
    const weight = this.takeLeastWeight(core);
    this.bound += weight;
    const [missed, step] = [core.map((literal) => -literal), this.steps.length];
    if (this.solver.proof) this.steps.push([this.solver.proof.clause(missed), weight]);
    if (core.length > 1) this.deferred.push({ missed: new Totalizer(missed), count: 2, weight, step });
  }

  /** At most one of these terms is met. */
  payForExclusiveSet(members: number[]): void {
    const weight = this.takeLeastWeight(members);
    this.bound += BigInt(members.length - 1) * weight;
    const meetsOne = this.solver.addVariable();
    this.solver.addClause([-meetsOne, ...members]);
    this.terms.set(meetsOne, weight);
    const { proof } = this.solver;
    if (!proof) return;
    const missed = members.map((literal) => -literal);
    const pairs = missed.flatMap((one, place) => missed.slice(0, place).map((other) => proof.clause([other, one])));
    proof.define(-meetsOne, missed, missed.length);
    this.steps.push([proof.countOn(proof.atMostOneFalse(pairs), -meetsOne, missed.length), weight]);
  }

  /** Returns the new terms. */
  admitDeferred(): number[] {
    return this.deferred.splice(0).map((allowance) => {
      const literal = -allowance.missed.atLeast(allowance.count, this.solver);
      const step = this.steps[allowance.step];
      if (this.solver.proof) step[0] = this.solver.proof.countOn(step[0], -literal, allowance.count);
      this.terms.set(literal, allowance.weight);
      this.allowances.set(literal, allowance);
      return literal;
    });
  }

  /** A term that may be missed must be followed by the next allowance of its core, if it is one. */
  expectMissed(literal: number): void {
    const allowance = this.allowances.get(literal);
    this.allowances.delete(literal);
    if (allowance && allowance.count < allowance.missed.size)
      this.deferred.push({ ...allowance, count: allowance.count + 1 });
  }

  /** The least weight of the stratum below `above`, which reaches down to half its heaviest. */
  nextStratum(above?: bigint): bigint {
    let heaviest = 0n;
    for (const weight of this.terms.values())
      if (weight > heaviest && (above === undefined || weight < above)) heaviest = weight;
    return heaviest / 2n + 1n;
  }

  asSum(): CostSum {
    const terms = Array.from(this.terms, ([literal, weight]) => ({ literal, weight }));
    return {
      baseCost: this.bound,
      argue: this.argue,
      terms: terms.sort((one, other) => Number(other.weight - one.weight)),
    };
  }

  /** A model that misses a term this heavy is no better than `bestCost`, so the term becomes a clause. */
  harden(bestCost: bigint): void {
    const gap = bestCost - this.bound;
    const heavy = [...this.terms.keys()].filter((literal) => (this.terms.get(literal) as bigint) >= gap);
    this.solver.proof?.fix(heavy, bestCost, this.argue);
    for (const literal of heavy) {
      this.solver.addClause([literal]);
      this.terms.delete(literal);
    }
  }

  private takeLeastWeight(literals: number[]): bigint {
    const weights = literals.map((literal) => this.terms.get(literal) ?? 0n);
    const weight = weights.reduce((least, other) => (other < least ? other : least));
    for (const [place, literal] of literals.entries()) {
      if (weights[place] === weight) this.terms.delete(literal);
      else this.terms.set(literal, weights[place] - weight);
      this.expectMissed(literal);
    }
    return weight;
  }
}
