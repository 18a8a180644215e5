import { setImmediate } from 'node:timers/promises';
import { InputError } from '../errors.ts';
import type { Formula } from '../formula.ts';
import { displayName, readTextBytes } from './bytes.ts';
import { finishFormula } from './finish.ts';
import { HeaderlessWcnf, Parser } from './parser.ts';
import { Tokenizer } from './tokenizer.ts';

export interface ReadOptions {
  /** Hears of faults that reading worked around. By default they go to standard error. */
  onWarning?: (message: string) => void;
}

/** Reads DIMACS CNF or WCNF, plain or packed with gzip, xz or bzip2. The path `-` is standard input. */
export async function readFormula(path: string, { onWarning = printWarning }: ReadOptions = {}): Promise<Formula> {
  const isNamedCnf = /\.cnf(\.txt)?(\.(gz|xz|bz2|lzma))*$/i.test(path);
  const parser = await parse(path, !isNamedCnf).catch((error: unknown) => {
    if (error instanceof HeaderlessWcnf) return parse(path, true);
    throw error;
  });
  return finishFormula(parser, (message) => onWarning(`${displayName(path)}: ${message}`));
}

async function parse(path: string, weightedWithoutHeader: boolean): Promise<Parser> {
  const parser = new Parser(weightedWithoutHeader);
  const tokenizer = new Tokenizer(parser);
  const withPlace = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${displayName(path)}:${tokenizer.line}: ${error.message}`);
    }
  };
  for await (const chunk of readTextBytes(path)) {
    withPlace(() => tokenizer.write(chunk));
    await setImmediate();
  }
  withPlace(() => tokenizer.end());
  return parser;
}

function printWarning(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}
