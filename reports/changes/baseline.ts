// The file of costs that `torchmsat check` guards, and what it must hold to be of use.

import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { InputError } from '../../formula/errors.ts';
import { readText } from '../../formula/read/bytes.ts';
import { groupsOf } from '../../harness/experiment/look-up.ts';
import { writeAtomically } from '../../harness/store/atomic.ts';
import { describeDamage, parseOrUndefined } from '../../harness/store/json.ts';
import { count } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import type { Outcome } from './compare.ts';
import { listRandomised, seedsKey } from './losses.ts';
import { countSeedsNeeded } from './noise.ts';

const FORMAT_VERSION = 1;

const baselineShape = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  results: z.array(
    z.object({
      instance: z.string(),
      sha256: z.string(),
      isWeighted: z.boolean().optional(),
      solver: z.string(),
      seed: z.number(),
      limit: z.number(),
      cost: z.string().regex(/^\d+$/).nullable(),
      isProved: z.boolean().optional(),
    }),
  ),
});

export async function readBaseline(path: string): Promise<Outcome[]> {
  const { data, error } = baselineShape.safeParse(parseOrUndefined(await readText(path, 2 ** 28)));
  if (!data)
    throw new InputError(`${path} is not a baseline${describeDamage(error)}. "torchmsat check --update" writes one.`);
  if (!data.results.some(isGuarded))
    throw new InputError(`${path} has no cost in it, so it guards nothing. "torchmsat check --update" will say why.`);
  return data.results;
}

/** It goes by the opening alone, so that --update can replace a baseline that a merge has left with conflicts. */
export function isBaseline(path: string): boolean {
  return /^\s*\{\s*"formatVersion":\s*\d+,\s*"results":/.test(readFileSync(path, 'utf8'));
}

export function writeBaseline(path: string, outcomes: Outcome[]): void {
  const lines = outcomes.map((outcome) => `    ${JSON.stringify(outcome)}`);
  writeAtomically(path, `{\n  "formatVersion": ${FORMAT_VERSION},\n  "results": [\n${lines.join(',\n')}\n  ]\n}\n`);
}

/** Whether a later run could be worse than this one. */
export function isGuarded({ cost, isProved }: Outcome): boolean {
  return cost !== null || isProved === true;
}

/** Undefined if the seeds are enough to tell noise from loss, or if there is no noise. */
export function describeSeedShortage(outcomes: Outcome[]): string | undefined {
  const [solver] = listRandomised(outcomes);
  if (solver === undefined) return undefined;
  // The limits of one run share its luck, so the one with the highest risk stands for them all.
  const needs = groupsOf(outcomes, ({ limit }) => limit).map((atLimit) => {
    const instances = groupsOf(atLimit, seedsKey);
    return countSeedsNeeded(instances.map((runs) => mean(runs.map(({ cost }) => Number(cost !== null)))));
  });
  const needed = Math.max(...needs);
  const seeds = new Set(outcomes.map(({ seed }) => seed)).size;
  if (seeds >= needed) return undefined;
  return (
    `The results of ${solver} vary from seed to seed, and ${count(seeds, 'seed')} cannot tell that noise from a loss. ` +
    `It takes ${needed}: list that many under "seeds" in the config. If no run may ever get worse, add --strict instead.`
  );
}
