import { type ClauseWeight, FormulaBuilder } from '../builder.ts';
import { InputError } from '../errors.ts';
import { describeExcess, MAX_VARIABLES, MAX_WEIGHT } from '../limits.ts';
import { parseWholeNumber } from '../whole-number.ts';
import { type Header, parseHeader, quote } from './header.ts';
import type { TokenSink } from './tokenizer.ts';

/** Thrown when text that was taken for headerless CNF shows an `h`, and so must be read again as WCNF. */
export class HeaderlessWcnf extends Error {}

/** Turns DIMACS tokens into clauses. */
export class Parser implements TokenSink {
  readonly builder = new FormulaBuilder();
  header?: Header;
  /** Literal counts at which a CNF line ended in the middle of a clause. */
  readonly openLineEnds: number[] = [];
  /** The weight of the clause being read; undefined between clauses. */
  private openWeight?: ClauseWeight;
  private headerTokens?: string[];
  private afterClosingMark = false;

  /** `weighted` says how to read clauses until a header says otherwise. */
  constructor(public weighted: boolean) {}

  number(value: number): void {
    if (this.headerTokens || this.afterClosingMark) this.readOutsideClauses(String(value));
    else if (this.openWeight === undefined && this.weighted) this.openWeight = this.classify(value);
    else if (value === 0) this.endClause();
    else this.addLiteral(value);
  }

  word(text: string, isFirstOnLine: boolean): boolean {
    if (this.opensComment(text, isFirstOnLine)) return true;
    const isBetweenClauses = this.openWeight === undefined;
    if (this.headerTokens || this.afterClosingMark) this.readOutsideClauses(text);
    else if ((text === 'h' || text === 'H') && isBetweenClauses) this.openHardClause();
    else if ((text === 'p' || text === 'P') && isFirstOnLine) this.openHeader();
    else if (text === '%' && isFirstOnLine) this.afterClosingMark = true;
    else if (isBetweenClauses && this.weighted) this.openWeight = this.classify(parseLongWeight(text));
    else if (/^[+-]?\d+$/.test(text)) throw new InputError(describeExcess('literal', text.slice(0, 40), MAX_VARIABLES));
    else throw new InputError(`expected a literal or the clause's closing 0, got ${quote(text)}`);
    return false;
  }

  endLine(): void {
    if (this.headerTokens) {
      this.header = parseHeader(this.headerTokens);
      this.headerTokens = undefined;
      this.weighted = this.header.weighted;
    } else if (this.openWeight !== undefined && !this.weighted) {
      const { literalCount } = this.builder;
      const isNew = this.openLineEnds.at(-1) !== literalCount;
      if (isNew && this.openLineEnds.length <= (this.header?.clauseCount ?? 0)) this.openLineEnds.push(literalCount);
    }
  }

  /** Ends a clause that lacks its 0, and says whether there was one. */
  closeLastClause(): boolean {
    if (this.openWeight === undefined) return false;
    if (this.openLineEnds.at(-1) === this.builder.literalCount) this.openLineEnds.pop();
    this.endClause();
    return true;
  }

  private opensComment(text: string, isFirstOnLine: boolean): boolean {
    if (text[0] !== 'c' && text[0] !== 'C') return false;
    if (this.headerTokens) return this.headerTokens.length >= 3;
    // Inside a clause, "cat" is more likely a slip than a comment that hides the rest of the line.
    return isFirstOnLine || this.openWeight === undefined || text.length === 1;
  }

  private readOutsideClauses(text: string): void {
    if (this.headerTokens) {
      if (this.headerTokens.push(text) > 4) parseHeader(this.headerTokens);
    } else if (text !== '0') {
      throw new InputError(`expected nothing but 0 after the closing %, got ${quote(text)}`);
    }
  }

  private openHeader(): void {
    if (this.header) throw new InputError('expected one "p" header, got a second');
    if (this.builder.clauseCount > 0 || this.openWeight !== undefined) {
      throw new InputError('expected the "p" header before the first clause');
    }
    this.headerTokens = [];
  }

  private openHardClause(): void {
    if (!this.weighted && !this.header) throw new HeaderlessWcnf();
    if (!this.weighted) throw new InputError('expected a literal, got "h": a "p cnf" file has no hard clauses');
    this.openWeight = 'hard';
  }

  private classify(weight: number | bigint): ClauseWeight {
    if (weight < 0) {
      const hint = this.header ? '' : ' (with no "p cnf" header, each clause starts with its weight)';
      throw new InputError(`expected a weight of 0 or more, got the negative weight ${weight}${hint}`);
    }
    const top = this.header?.top;
    if (top !== undefined && weight >= top) return 'hard';
    if (typeof weight === 'bigint' && weight > MAX_WEIGHT)
      throw new InputError(describeExcess('weight', weight, MAX_WEIGHT));
    return weight;
  }

  private addLiteral(literal: number): void {
    if (Math.abs(literal) > MAX_VARIABLES) throw new InputError(describeExcess('literal', literal, MAX_VARIABLES));
    this.openWeight ??= 1;
    this.builder.addLiteral(literal);
  }

  private endClause(): void {
    this.builder.endClause(this.openWeight ?? 1);
    this.openWeight = undefined;
  }
}

function parseLongWeight(text: string): bigint {
  const weight = parseWholeNumber(text);
  if (weight !== undefined) return weight;
  if (/^[+-]?\d*[.,]\d*(e[+-]?\d+)?$|^[+-]?\d+e[+-]?\d+$/i.test(text)) {
    throw new InputError(`expected a whole weight, got the fractional ${quote(text)}`);
  }
  throw new InputError(`expected a weight or "h", got ${quote(text)}`);
}
