import type { Argv } from 'yargs';
import { UsageError } from '../../formula/errors.ts';
import { expandHome } from '../../formula/read/home.ts';
import { DURATION, toSeconds } from '../../solvers/options/duration.ts';
import { checkOption, describeRange, type OptionRange } from '../../solvers/options/option-range.ts';
import { flagOf, OPTIONS, type OptionName, type SolverOptions } from '../../solvers/options/options.ts';
import { type Arguments, optionalText, textOption } from './command.ts';

export function addSolverOptions(parser: Argv, names: OptionName[]): Argv {
  for (const name of names) {
    const { range, help, default: fallback } = OPTIONS[name];
    const hasDefault = typeof fallback === 'string' || Number.isFinite(fallback);
    const describe = `${help}: ${describeRange(range)}${hasDefault ? ` (default ${fallback})` : ''}`;
    parser.option(flagOf(name), range.kind === 'flag' ? { type: 'boolean', describe: help } : textOption(describe));
  }
  return parser;
}

/** The options that were given, and no others. */
export function readSolverOptions(args: Arguments, names: OptionName[]): Partial<SolverOptions> {
  const given = names.filter((name) => args[flagOf(name)] !== undefined);
  return Object.fromEntries(given.map((name) => [name, readValue(args, flagOf(name), OPTIONS[name].range)]));
}

export function readValue<Value>(args: Arguments, flag: string, range: OptionRange): Value | undefined {
  return args[flag] === undefined ? undefined : parseValue(`--${flag}`, range, String(args[flag]));
}

export const JOBS: OptionRange = { kind: 'integer', min: 1, max: 4096 };

export function readJobs(args: Arguments): number | undefined {
  return readValue(args, 'jobs', JOBS);
}

/** A list separated by commas. */
export function readList<Value>(args: Arguments, flag: string, range: OptionRange): Value[] | undefined {
  if (args[flag] === undefined) return undefined;
  return String(args[flag])
    .split(',')
    .map((item) => parseValue(`each of --${flag}`, range, item.trim()));
}

export function readNames(args: Arguments, flag: string, known: string[]): string[] | undefined {
  const text = optionalText(args, flag);
  return text === undefined ? undefined : splitNames(`--${flag}`, text, known);
}

/** A list of known names, which may themselves hold commas. Letter case counts only where it tells two apart. */
export function splitNames(flag: string, text: string, known: string[]): string[] {
  const longestFirst = known.toSorted((one, other) => other.length - one.length);
  const name =
    longestFirst.find((one) => `${text},`.startsWith(`${one},`)) ??
    longestFirst.find((one) => `${text},`.toLowerCase().startsWith(`${one},`.toLowerCase()));
  if (name === undefined)
    throw new UsageError(`Expected ${flag} to list names out of ${known.join(', ')}, got "${text}".`);
  const rest = text.slice(name.length + 1).trim();
  return rest === '' ? [name] : [name, ...splitNames(flag, rest, known)];
}

export function parseValue<Value>(label: string, range: OptionRange, text: string): Value {
  const value = convert(range, text);
  checkOption(label, range, value, UsageError);
  return value as Value;
}

function convert(range: OptionRange, text: string): unknown {
  const { kind } = range;
  if (kind === 'positive' && range.isSeconds && DURATION.test(text)) return toSeconds(text);
  if (kind === 'flag') return text === 'true';
  if (kind === 'file') return expandHome(text);
  if (kind === 'choice') return text.toLowerCase();
  if (kind === 'choices') return text.split(',').map((item) => item.trim());
  return kind === 'cost' || text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
}
