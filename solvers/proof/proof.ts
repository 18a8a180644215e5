// The steps of a proof in VeriPB's format, version 3 (Bogaerts, Gocht, McCreesh and Nordström, 2023). The rules for
// counters follow Berg et al., "Certified Core-Guided MaxSAT Solving", 2023. A constraint is known by its number.
import { clauseOf, type Formula } from '../../formula/formula.ts';
import type { ProofFile } from './file.ts';

/** As in assembly/host.ts. */
const STEP = { known: 0, lasting: 1, passing: 2 };
const STEP_HEADER = 3;

/**
 * Constraints with their factors. Their sum, divided by `scale`, rewrites the objective as a lower bound plus terms
 * that are never negative.
 */
export interface Derivation {
  steps: [id: number, factor: bigint][];
  scale?: bigint;
}

/** That a model costs less than a known one, over the terms that a derivation leaves. */
export interface CostLimit {
  below: bigint;
  derivation?: Derivation;
}

/** What all parts of one proof share. */
export interface ProofContext {
  file: ProofFile;
  /** What a model costs more than in the simplified formula. */
  fixedCost: bigint;
  /** The constraint that turns the original objective into that of the simplified formula, if those differ. */
  link?: number;
  /** The constraint that the cost is below `cost`. The model in the proof's conclusion justifies it. */
  improving?: { cost: bigint; id: number };
}

/** A search's view of the proof. Literals are in DIMACS form, and numbered as that search numbers its variables. */
export class Proof {
  /** Per clause of the search's formula, its number if it is soft and as the checker has read it. That spares a look-up. */
  softIds?: Int32Array;
  private readonly definitions = new Map<number, { onlyIf: number; ifSo: number }>();
  private readonly children = new WeakMap<object, Proof>();
  private limit?: CostLimit & { id: number };

  constructor(
    private readonly context: ProofContext,
    private readonly numbering: number,
  ) {}

  /** For a search that numbers the variables otherwise. The kernel frees no numbering, so searches with one map share it. */
  renamed(originalOf: (variable: number) => number): Proof {
    const { context, children } = this;
    const child =
      children.get(originalOf) ?? new Proof(context, context.file.createNumbering(originalOf, this.numbering));
    children.set(originalOf, child);
    return child;
  }

  /** The number of a clause. If the proof lacks it, it must follow by unit propagation. */
  findClause(literals: ArrayLike<number>): number {
    return this.addStep(STEP.known, literals);
  }

  /** The same for a clause of a formula. A soft one holds if its selector does. */
  restate(formula: Formula, clause: number): number {
    if (formula.hard[clause]) return this.findClause(clauseOf(formula, clause));
    return this.softIds?.[clause] || this.findClause([...clauseOf(formula, clause), -selectorOf(formula, clause)]);
  }

  /** The same for the clause that one of some soft clauses is violated. */
  findCore(formula: Formula, clauses: number[]): number {
    const { literals, starts } = formula;
    const isUnit = (clause: number): boolean => starts[clause + 1] - starts[clause] === 1;
    return this.findClause(
      clauses.map((clause) => -(isUnit(clause) ? literals[starts[clause]] : selectorOf(formula, clause))),
    );
  }

  /** Adds a clause that stays. Without hints, the checker must propagate over all that the proof has. */
  addClause(literals: ArrayLike<number>, hints?: ArrayLike<number>): number {
    return this.addStep(STEP.lasting, literals, hints);
  }

  /** Adds a clause that `forget` may delete. */
  addPassingClause(literals: ArrayLike<number>, hints?: ArrayLike<number>): number {
    return this.addStep(STEP.passing, literals, hints);
  }

  /** Adds many clauses, in the form that `addSteps` of assembly/kernel.ts takes. */
  addSteps(steps: Int32Array): void {
    const { file } = this.context;
    file.reserveInput(steps.length).set(steps);
    file.kernel.allocating(() => file.kernel.exports.addSteps(this.numbering, steps.length));
  }

  forget(ids: number[]): void {
    if (ids.length > 0) this.context.file.write(`del id ${ids.join(' ')}`);
  }

  /** Makes a literal of a new variable mean that at least `count` of the inputs are true. */
  define(literal: number, inputs: number[], count: number): void {
    const { file } = this.context;
    const { defineVariable, putLiteral, putSum, takeIds } = file.kernel.exports;
    const imply = (trigger: number, terms: number[], least: number): number => {
      file.append(`red ${least}`);
      putLiteral(this.numbering, -trigger);
      file.reserveInput(terms.length).set(terms);
      putSum(this.numbering, 0, terms.length);
      file.append(` >= ${least} :`);
      putLiteral(this.numbering, Math.abs(trigger));
      return file.derive(` -> ${Number(trigger < 0)}`);
    };
    const negations = inputs.map((input) => -input);
    file.kernel.allocating(() => {
      defineVariable(this.numbering, Math.abs(literal), takeIds(0));
      const onlyIf = imply(literal, inputs, count);
      this.definitions.set(literal, { onlyIf, ifSo: imply(-literal, negations, inputs.length - count + 1) });
    });
  }

  /**
   * Derives a clause of a totalizer, whose first literal is the output. `counted` are the outputs of the two halves
   * that it mentions.
   */
  addUp(clause: number[], counted: number[]): void {
    const parts = counted.map((literal) => ` ${this.definitions.get(literal)?.onlyIf} +`).join('');
    const sum = this.context.file.derive(`pol ${this.definitions.get(clause[0])?.ifSo}${parts}`);
    this.addClause(clause, [sum]);
    this.forget([sum]);
  }

  /** From "the inputs add up to at least count − 1, or to the outputs so far" to the same with the output for `count`. */
  countOn(fact: number, output: number, count: number): number {
    return this.context.file.derive(`pol ${fact} ${count - 1} * ${this.definitions.get(output)?.onlyIf} + ${count} d`);
  }

  /** Derives that at most one of some literals is false, from a clause for each pair in the order 01, 02, 12, 03. */
  atMostOneFalse(pairs: number[]): number {
    let text = `pol ${pairs[0]}`;
    for (let size = 2, next = 1; next < pairs.length; next += size++)
      text += ` ${size - 1} *${formatTotal(pairs, next, next + size)} + ${size} d`;
    return this.context.file.derive(text);
  }

  /** Adds up each list and halves it, and adds the halves. */
  addHalves(one: number[], other: number[]): number {
    return this.context.file.derive(`pol${formatTotal(one)} 2 d${formatTotal(other)} 2 d +`);
  }

  /** Restricts the rest of the proof to models that are cheaper than a known one. */
  seekBelow(knownCost: bigint): number {
    const { context } = this;
    const cost = context.fixedCost + knownCost;
    const last = context.improving;
    if (last && last.cost <= cost) return last.id;
    context.improving = { cost, id: context.file.derive(`obji ${cost}`) };
    // The earlier limit is not deleted: after checking such a deletion, VeriPB 3.0.2 misses propagations.
    return context.improving.id;
  }

  /** Returns a constraint that is at least as strong as the limit. It stays until this is asked for another. */
  proveLimit({ below, derivation }: CostLimit): number {
    const last = this.limit;
    if (last && last.derivation === derivation && last.below <= below) return last.id;
    if (last) this.forget([last.id]);
    this.limit = { below, derivation, id: this.rewrite(this.seekBelow(below), derivation ?? { steps: [] }) };
    return this.limit.id;
  }

  /** Derives unit clauses that hold in every cheaper model. */
  fix(literals: number[], knownCost: bigint, justify: () => Derivation): void {
    if (literals.length === 0) return;
    const derivation = justify();
    const limit = this.rewrite(this.seekBelow(knownCost), derivation);
    for (const literal of literals) this.findClause([literal]);
    this.forget([limit]);
  }

  /**
   * Adds a derivation to an upper bound on the objective. A derivation that refutes the hard clauses needs no bound.
   */
  rewrite(upperBound: number | undefined, { steps, scale = 1n }: Derivation): number {
    const { file, link } = this.context;
    const simplified = upperBound ? [`${upperBound}${link ? ` ${link} +` : ''} ${scale} *`] : [];
    const terms = steps.map(([id, factor]) => (factor === 1n ? id : `${id} ${factor} *`));
    return file.derive(`pol${formatTotal([...simplified, ...terms])}`);
  }

  private addStep(kind: number, literals: ArrayLike<number>, hints: ArrayLike<number> = []): number {
    const { file } = this.context;
    const input = file.reserveInput(STEP_HEADER + literals.length + hints.length);
    input[0] = kind;
    input[1] = literals.length;
    input[2] = hints.length;
    input.set(literals, STEP_HEADER);
    input.set(hints, STEP_HEADER + literals.length);
    return file.kernel.allocating(() => file.kernel.exports.addStep(this.numbering, 0));
  }
}

/** A sum in reverse Polish notation. It is a balanced tree, since the checker copies both sides of each addition. */
function formatTotal(items: (number | string)[], from = 0, to = items.length): string {
  const middle = (from + to) >> 1;
  return middle === from ? ` ${items[from]}` : `${formatTotal(items, from, middle)}${formatTotal(items, middle, to)} +`;
}

/** The selectors of the soft clauses follow the formula's variables. */
export function selectorOf({ variableCount }: Formula, clause: number): number {
  return variableCount + 1 + clause;
}
