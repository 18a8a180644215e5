import { basename } from 'node:path';
import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../formula/errors.ts';
import { readText } from '../../formula/read/bytes.ts';
import type { InstanceFacts } from '../experiment.ts';

export type KnownFacts = Map<string, Omit<InstanceFacts, 'name'>>;

/** Data frames write 7 as 7.0 in a column with gaps. Three zeros might be thousands, and are refused. */
const DATA_FRAME_SUFFIX = /(?<=\d)\.00?$/;
const MAX_TABLE_BYTES = 64 * 2 ** 20;
const PROOF_WORDS: Record<string, boolean> = {
  yes: true,
  true: true,
  1: true,
  no: false,
  false: false,
  0: false,
  '': false,
};

/** Reads a CSV file with the columns `file` and `best_known`, and optionally `proven_optimal` and `family`. */
export async function readBestKnown(path: string): Promise<KnownFacts> {
  const { columns, rows } = splitTable(path, await readText(path, MAX_TABLE_BYTES));
  const known: KnownFacts = new Map();
  for (const { record, info } of rows) {
    const cell = (column: string): string => record[columns.indexOf(column)]?.trim() ?? '';
    const refuse = (cause: string): InputError => new InputError(`${path}:${info.lines}: ${cause}`);
    const [file, cost, proof] = [
      cell('file'),
      cell('best_known').replace(DATA_FRAME_SUFFIX, ''),
      cell('proven_optimal').toLowerCase(),
    ];
    if (file.toLowerCase() === 'file') continue;
    if (record.slice(columns.length).some((extra) => extra !== ''))
      throw refuse(`expected ${columns.length} cells, got ${record.length}`);
    if (file.includes('\ufffd'))
      throw refuse(`expected UTF-8 or UTF-16, but the name "${file}" is in another encoding`);
    if (!/^\d*$/.test(cost)) throw refuse(`expected best_known to be a whole cost in plain digits, got "${cost}"`);
    if (!Object.hasOwn(PROOF_WORDS, proof)) throw refuse(`expected proven_optimal to be yes or no, got "${proof}"`);
    const facts = {
      family: cell('family') || undefined,
      ...(cost && { bestKnown: String(BigInt(cost)), isProven: PROOF_WORDS[proof] }),
    };
    const earlier = known.get(toKey(file));
    if (earlier && earlier.bestKnown !== facts.bestKnown)
      throw refuse(`"${file}" is listed twice, with different costs`);
    known.set(toKey(file), facts);
  }
  return known;
}

/** Looks a file up by its path, then by ever shorter ends of it. Returns the key under which it is known. */
export function findKey(known: KnownFacts, path: string): string | undefined {
  const parts = toKey(path).split('/');
  const ends = parts.map((_, start) => parts.slice(start).join('/'));
  return [...ends, basename(toKey(path)).replace(/\.(gz|xz|bz2)$/, '')].find((key) => known.has(key));
}

/** macOS and Windows spell accents and separators their own ways. */
export function toKey(file: string): string {
  return file.normalize('NFC').replaceAll('\\', '/').replace(/^\.\//, '');
}

interface Row {
  record: string[];
  info: { lines: number };
}

/** The header is the first row with both required columns, under whichever separator gives one. */
function splitTable(path: string, text: string): { columns: string[]; rows: Row[] } {
  let fault = 'expected a header with the columns file and best_known';
  for (const delimiter of [',', ';', '\t', '|']) {
    try {
      const tolerance = {
        relax_column_count: true,
        relax_quotes: true,
        skip_records_with_empty_values: true,
        trim: true,
      };
      const rows = parse(text.replace(/\r\n?/g, '\n'), { delimiter, info: true, ...tolerance }) as unknown as Row[];
      for (const [position, { record }] of rows.entries()) {
        const columns = record.map((name) =>
          name
            .trim()
            .toLowerCase()
            .replace(/[\s-]+/g, '_'),
        );
        if (columns.includes('file') && columns.includes('best_known'))
          return { columns, rows: rows.slice(position + 1) };
      }
    } catch (error) {
      if (delimiter === ',') fault = messageOf(error);
    }
  }
  throw new InputError(`${path}: ${fault}`);
}
