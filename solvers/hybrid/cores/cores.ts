import type { Findings } from '../findings.ts';
import type { Objective } from '../objective.ts';
import { Oracle } from '../parts/oracle.ts';
import type { Work } from '../parts/part.ts';
import { findExclusions, growExclusiveSet } from './exclusions.ts';
import { Relaxation } from './relaxation.ts';

const SHORT_CALL = { conflicts: 200 };
/** Shrinking pays only for a core that was hard to find. It may then take this many times the work of finding it. */
const SHRINKING = { fewestConflicts: 30, effort: 3 };
const WORK_PER_GOAL = 100;

/** Raises the lower bound by cores, heaviest goals first, until the bounds meet. It has a SAT solver of its own. */
export class Cores {
  private readonly oracle: Oracle;
  private readonly relaxation: Relaxation;

  constructor(
    objective: Objective,
    private readonly findings: Findings,
  ) {
    this.oracle = new Oracle(objective, findings);
    this.relaxation = new Relaxation(objective, this.oracle.solver);
  }

  *run(): Work {
    const { relaxation, findings, oracle } = this;
    yield* this.payForExclusions();
    for (let least = this.nextStratum(); !findings.isSettled; ) {
      oracle.shareFixedVariables();
      if (findings.best) relaxation.harden(findings.best.cost);
      const assumptions = [...relaxation.goals]
        .filter(([, weight]) => weight >= least)
        .sort(([, one], [, other]) => Number(other - one));
      yield WORK_PER_GOAL * relaxation.goals.size;
      yield* this.extractCores(
        assumptions.map(([literal]) => literal),
        least,
      );
      if (relaxation.hasDeferred) relaxation.admitDeferred();
      else least = this.nextStratum(least);
    }
  }

  /** Until the goals that are left can all be met. */
  private *extractCores(given: number[], least: bigint): Work {
    const { oracle, relaxation, findings } = this;
    for (let assumptions = given; !findings.isSettled; ) {
      const before = { work: oracle.work, conflicts: oracle.solver.conflicts };
      if ((yield* oracle.solve(assumptions)) === 'satisfiable') {
        oracle.offerModel();
        return;
      }
      const wasHard = oracle.solver.conflicts - before.conflicts >= SHRINKING.fewestConflicts;
      const found = oracle.solver.core();
      const core = wasHard ? yield* this.shrink(found, oracle.work - before.work) : found;
      if (core.length === 0) return;
      relaxation.payForCore(core);
      findings.raiseBound(relaxation.bound);
      const spent = new Set(core.filter((literal) => (relaxation.goals.get(literal) ?? 0n) < least));
      assumptions = assumptions.filter((literal) => !spent.has(literal));
      yield 15 * assumptions.length;
    }
  }

  /** Tries to do without each goal of a core in turn, the lightest first. */
  private *shrink(found: number[], workToFind: number): Work<number[]> {
    const { oracle, relaxation } = this;
    const needed: number[] = [];
    let open = found.toSorted((one, other) =>
      Number((relaxation.goals.get(other) ?? 0n) - (relaxation.goals.get(one) ?? 0n)),
    );
    const lastWork = oracle.work + SHRINKING.effort * workToFind;
    while (open.length > 0 && needed.length + open.length > 1 && oracle.work < lastWork) {
      const doubted = open[open.length - 1];
      open = open.slice(0, -1);
      if ((yield* oracle.solve([...open, ...needed], SHORT_CALL)) !== 'unsatisfiable') {
        needed.push(doubted);
        continue;
      }
      const smaller = new Set(oracle.solver.core());
      if (smaller.size === 0) return [];
      open = open.filter((literal) => smaller.has(literal));
    }
    return [...open, ...needed];
  }

  private *payForExclusions(): Work {
    const { relaxation, findings } = this;
    const exclusions = yield* findExclusions(this.oracle, relaxation.goals);
    const isOpen = (literal: number): boolean => relaxation.goals.has(literal);
    for (const first of exclusions.keys()) {
      while (isOpen(first)) {
        const members = growExclusiveSet(first, exclusions, isOpen);
        yield 200 * (exclusions.get(first)?.size ?? 0) + 30 * members.length ** 2;
        if (members.length < 2) break;
        relaxation.payForExclusiveSet(members);
      }
    }
    findings.raiseBound(relaxation.bound);
  }

  /** The least weight of the stratum below `above`, which reaches down to half its heaviest. */
  private nextStratum(above?: bigint): bigint {
    let heaviest = 0n;
    for (const weight of this.relaxation.goals.values())
      if (weight > heaviest && (above === undefined || weight < above)) heaviest = weight;
    return heaviest / 2n + 1n;
  }
}
