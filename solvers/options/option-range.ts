import { InputError } from '../../formula/errors.ts';

export type OptionRange =
  | { kind: 'integer'; min: number; max: number }
  | { kind: 'positive'; max: number; isSeconds?: boolean }
  | { kind: 'cost' }
  | { kind: 'file' }
  | { kind: 'flag' }
  | { kind: 'choice' | 'choices'; values: readonly string[] };

/** `label` is the option as its user wrote it. */
export function checkOption(label: string, range: OptionRange, value: unknown, Fault = InputError): void {
  if (!isInRange(range, value)) throw new Fault(`Expected ${label} to be ${describeRange(range)}, got ${show(value)}.`);
}

export function describeRange(range: OptionRange): string {
  switch (range.kind) {
    case 'integer':
      return `a whole number ${range.max === Number.MAX_SAFE_INTEGER ? `of ${range.min} or more` : `from ${range.min} to ${range.max}`}`;
    case 'positive':
      return `a number above 0${range.max === Infinity ? '' : ` and at most ${range.max}`}`;
    case 'cost':
      return 'a whole cost of 0 or more';
    case 'file':
      return 'the path of a file';
    case 'flag':
      return 'true or false';
    case 'choice':
      return `one of ${range.values.join(', ')}`;
    case 'choices':
      return `a list out of ${range.values.join(', ')}`;
  }
}

function isInRange(range: OptionRange, value: unknown): boolean {
  switch (range.kind) {
    case 'integer':
      return Number.isInteger(value) && Number(value) >= range.min && Number(value) <= range.max;
    case 'positive':
      return typeof value === 'number' && value > 0 && value <= range.max;
    case 'cost':
      return typeof value === 'string' && /^\d+$/.test(value);
    case 'file':
      return typeof value === 'string' && value !== '';
    case 'flag':
      return typeof value === 'boolean';
    case 'choice':
      return range.values.includes(value as string);
    case 'choices':
      return Array.isArray(value) && value.every((item) => range.values.includes(item));
  }
}

function show(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
