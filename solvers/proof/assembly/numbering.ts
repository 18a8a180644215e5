// The checker's names for variables. VeriPB calls the formula's variable i `x<i>`. It gives each soft clause of two or
// more literals a selector `_b<k>`, where k counts all clauses from 1. The proof defines variables `y<k>` of its own.
//
// Each search numbers the variables in its own way. A code stands for one name in all of them: it is four times the
// name's number, plus its `Prefix`. A negative code stands for the negated variable.
import { allocateBytes, Integers, regrow } from '../../runtime/wasm/assembly/arrays';
import { originalOf } from './host';
import { putNumber, putWord } from './text';

enum Prefix {
  Variable = 0,
  Selector = 1,
  Defined = 2,
}

// @unmanaged
export class Numbering {
  /** Per variable, its code, or 0 until that is first needed. */
  codes: Integers;
  room: i32;
  /** 0 for the numbering of the formula itself, in which the selectors follow the variables. */
  parent: usize;
  variableCount: i32;
}

export function createNumbering(parent: usize): Numbering {
  const numbering = changetype<Numbering>(allocateBytes(offsetof<Numbering>()));
  numbering.parent = parent;
  return numbering;
}

export function defineVariable(numbering: Numbering, variable: i32, number: i32): void {
  setCode(numbering, variable, 4 * number + Prefix.Defined);
}

export function codeOf(numbering: Numbering, literal: i32): i32 {
  const variable = abs<i32>(literal);
  const known = variable < numbering.room ? numbering.codes[variable] : 0;
  const code = known !== 0 ? known : findCode(numbering, variable);
  return literal < 0 ? -code : code;
}

/** With a space before it. */
export function putLiteral(numbering: Numbering, literal: i32): void {
  const code = codeOf(numbering, literal);
  const prefix = abs<i32>(code) & 3;
  if (code < 0) putWord(' ~');
  else putWord(' ');
  if (prefix === Prefix.Variable) putWord('x');
  else if (prefix === Prefix.Selector) putWord('_b');
  else putWord('y');
  putNumber(abs<i32>(code) >> 2);
}

function findCode(numbering: Numbering, variable: i32): i32 {
  const isFirst = numbering.parent === 0;
  if (isFirst && variable > numbering.variableCount) return 4 * (variable - numbering.variableCount) + Prefix.Selector;
  const original = originalOf(changetype<usize>(numbering), variable);
  const code = isFirst ? 4 * original + Prefix.Variable : codeOf(changetype<Numbering>(numbering.parent), original);
  setCode(numbering, variable, code);
  return code;
}

function setCode(numbering: Numbering, variable: i32, code: i32): void {
  if (variable >= numbering.room) {
    numbering.codes = regrow<i32>(numbering.codes, numbering.room, 2 * variable + 1);
    numbering.room = 2 * variable + 1;
  }
  numbering.codes[variable] = code;
}
