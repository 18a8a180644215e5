import { z } from 'zod';
import { InputError } from '../../formula/errors.ts';
import { readText } from '../../formula/read/bytes.ts';
import { writeAtomically } from '../../harness/store/atomic.ts';
import { describeDamage, parseOrUndefined } from '../../harness/store/json.ts';
import type { Result } from './compare.ts';

const baselineShape = z.object({
  formatVersion: z.literal(1),
  results: z.array(
    z.object({
      instance: z.string(),
      sha256: z.string(),
      solver: z.string(),
      seed: z.number(),
      limit: z.number(),
      cost: z.string().regex(/^\d+$/).nullable(),
      isProved: z.boolean().optional(),
    }),
  ),
});

/** The costs that `torchmsat check` guards. */
export async function readBaseline(path: string): Promise<Result[]> {
  const { data, error } = baselineShape.safeParse(parseOrUndefined(await readText(path, 2 ** 28)));
  if (!data)
    throw new InputError(`${path} is not a baseline${describeDamage(error)}. "torchmsat check --update" writes one.`);
  return data.results;
}

export function writeBaseline(path: string, results: Result[]): void {
  const lines = results.map((result) => `    ${JSON.stringify(result)}`);
  writeAtomically(path, `{\n  "formatVersion": 1,\n  "results": [\n${lines.join(',\n')}\n  ]\n}\n`);
}
