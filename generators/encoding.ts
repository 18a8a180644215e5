import { FormulaBuilder } from '../formula/builder.ts';

/** A formula under construction whose variables are pairs of numbers, numbered in order of first use. */
export class Encoding extends FormulaBuilder {
  private readonly variables = new Map<number, number>();

  /** The variable of an ordered pair; both numbers are below 2^26. */
  pair(first: number, second: number): number {
    const key = first * 2 ** 26 + second;
    const variable = this.variables.get(key) ?? this.variables.size + 1;
    this.variables.set(key, variable);
    return variable;
  }

  /** The variable of an unordered pair. */
  edge(one: number, other: number): number {
    return this.pair(Math.min(one, other), Math.max(one, other));
  }

  addAtMostOne(variables: number[]): void {
    for (let first = 0; first < variables.length; first++) {
      for (let second = first + 1; second < variables.length; second++) {
        this.addClause([-variables[first], -variables[second]]);
      }
    }
  }
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function rangeWithout(length: number, excluded: number): number[] {
  return range(length).filter((index) => index !== excluded);
}
