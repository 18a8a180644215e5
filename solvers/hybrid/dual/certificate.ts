// Give each clause a multiplier λ ≥ 0, a soft one at most its weight, and price a literal at the sum of the λ of its
// clauses. A model's true literals pay for each satisfied row as often as its degree, so its cost is at least
//   Σ λ · degree − Σ the prices of its true literals.
// That holds for any λ, so the ascent's rounding errors cannot make it false. Here every number is a whole one below
// 2^53, and so exact.
import { slotOf } from '../../../formula/occurrences.ts';
import type { Argument, Proof } from '../../proof/proof.ts';
import type { Rows } from '../counting/rows.ts';
import type { Ascent } from './ascent.ts';

const EXACT_BITS = 51;

export class Certificate {
  /** Per variable from 1, the price of its positive literal less that of its negative one, in units of 2^−`shift`. */
  readonly reducedCosts: Float64Array;
  /** The bound, in the same units. */
  private readonly total: bigint;
  private readonly shift: bigint;
  private readonly whole: Float64Array;

  /** It speaks of the models that have the `held` values. */
  constructor(
    private readonly rows: Rows,
    { multipliers, ceilings }: Pick<Ascent, 'multipliers' | 'ceilings'>,
    held: Int8Array,
  ) {
    const { starts, clauses } = rows.occurrences;
    const whole = new Float64Array(multipliers.length);
    this.whole = whole;
    for (let clause = 0; clause < whole.length; clause++) whole[clause] = clamp(multipliers[clause], ceilings[clause]);
    const priceOf = (slot: number): number => {
      let price = 0;
      for (let at = starts[slot]; at < starts[slot + 1]; at++) price += whole[clauses[at]];
      return price;
    };
    let allPrices = 1;
    for (let at = 0; at < clauses.length; at++) allPrices += whole[clauses[at]];
    const shift = EXACT_BITS - Math.ceil(Math.log2(allPrices));
    const scale = 2 ** shift;
    let total = 0;
    for (let clause = 0; clause < whole.length; clause++) {
      whole[clause] = Math.floor(whole[clause] * scale);
      total += rows.degreeOf(clause) * whole[clause];
    }
    this.reducedCosts = new Float64Array(held.length);
    for (let variable = 1; variable < held.length; variable++) {
      const ifTrue = priceOf(slotOf(variable));
      const ifFalse = priceOf(slotOf(-variable));
      this.reducedCosts[variable] = ifTrue - ifFalse;
      total -= (held[variable] || ifTrue - ifFalse) > 0 ? ifTrue : ifFalse;
    }
    this.shift = BigInt(shift);
    this.total = BigInt(total);
  }

  /** Rounded up, since costs are whole. */
  get bound(): bigint {
    return -(-this.total >> this.shift);
  }

  /** A model that goes against a larger reduced cost than this cannot be cheaper than `cost`. */
  slackBelow(cost: bigint): number {
    return Number(((cost - 1n) << this.shift) - this.total);
  }

  /** A soft unit clause is in the objective already. */
  argue(proof: Proof): Argument {
    const { starts, hard } = this.rows.formula;
    const [scale, unit] = this.shift < 0n ? [1n, 1n << -this.shift] : [1n << this.shift, 1n];
    const steps: Argument['steps'] = [];
    for (const [row, multiplier] of this.whole.entries())
      if (multiplier > 0 && (hard[row] || starts[row + 1] - starts[row] > 1))
        steps.push([this.rows.prove(row, proof), unit * BigInt(multiplier)]);
    return { steps, scale };
  }
}

/** Into the range from 0. What is no number becomes 0. */
function clamp(value: number, most: number): number {
  return value > 0 ? (value < most ? value : most) : 0;
}
