import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import * as z from 'zod';
import { InputError } from '../../formula/errors.ts';
import { PROOF_VERDICTS } from '../experiment/proof.ts';
import { type RunRecord, STATUSES } from '../experiment/record.ts';
import { writeAtomically } from './atomic.ts';
import { describeDamage, parseOrUndefined } from './json.ts';

export const RECORDS_FILE = 'records.jsonl';
/** The records that are kept and do not count. */
export const REPLACED_FILE = 'replaced.jsonl';

const bound = z.string().regex(/^(\d+|INF)$/);
const recordShape = z.object({
  instance: z.string(),
  solver: z.string(),
  seed: z.number(),
  limits: z.array(z.number()).min(1),
  status: z.enum(STATUSES),
  trace: z.array(z.tuple([z.number(), z.string().regex(/^\d+$/)])),
  series: z.record(z.string(), z.array(z.array(z.number()).min(2))).optional(),
  proof: z.object({ verdict: z.enum(PROOF_VERDICTS), lowerBound: bound.optional() }).optional(),
});

export function readRecords(path: string): RunRecord[] {
  return existsSync(path) ? parseRecords(path, readFileSync(path, 'utf8')) : [];
}

/** A last line that is cut off is a write that never finished; its run counts as not done. */
export function parseRecords(path: string, text: string): RunRecord[] {
  const lines = text.split('\n');
  return lines.flatMap((line, position) => {
    const record = parseOrUndefined(line);
    if (line.trim() === '' || (record === undefined && position === lines.length - 1)) return [];
    const { error } = recordShape.safeParse(record);
    if (!error) return record as RunRecord;
    throw new InputError(
      `${path}:${position + 1}: this record is damaged${describeDamage(error)}. Delete the line, and the run will be done again.`,
    );
  });
}

/** The record is on the disk when this returns. */
export function appendRecord(path: string, record: RunRecord): void {
  appendFileSync(path, toLine(record), { flush: true });
}

export function writeRecords(path: string, records: RunRecord[]): void {
  writeAtomically(path, records.map(toLine).join(''));
}

function toLine(record: RunRecord): string {
  return `${JSON.stringify(record)}\n`;
}
