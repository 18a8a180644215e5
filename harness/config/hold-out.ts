// Splits the families into a tuning side and a held-out side.
import { createHash } from 'node:crypto';
import { InputError } from '../../formula/errors.ts';
import type { InstanceSource } from '../experiment/experiment.ts';
import type { Config } from './schema.ts';
import { findUnknownFamily } from './select.ts';

/**
 * The held-out families. A family's side depends on its name and the seed alone, so it stays when others are added.
 * A command that `isPartial` may lack some families, and a whole side.
 */
export function chooseHeldOut(
  holdOut: Config['holdOut'],
  instances: InstanceSource[],
  isPartial: boolean,
): string[] | undefined {
  if (holdOut === undefined) return undefined;
  const families = [...new Set(instances.map(({ family = '' }) => family))];
  const refuse = (cause: string): never => {
    throw new InputError(`holdOut: ${cause}. The families are ${families.join(', ')}`);
  };
  let heldOut: string[];
  if (Array.isArray(holdOut)) {
    const unknown = findUnknownFamily(instances, holdOut);
    if (unknown && !isPartial) refuse(`there is no family "${unknown}"`);
    heldOut = families.filter((family) => holdOut.some((name) => name.toLowerCase() === family.toLowerCase()));
  } else {
    const { share, seed = 1 } = typeof holdOut === 'number' ? { share: holdOut } : holdOut;
    heldOut = families.filter(
      (family) => createHash('sha256').update(`hold out ${seed} ${family}`).digest().readUInt32BE() < share * 2 ** 32,
    );
  }
  if (isPartial || (heldOut.length > 0 && heldOut.length < families.length)) return heldOut;
  const remedy = Array.isArray(holdOut)
    ? ''
    : '; list the families, or try another seed, as in { "share": 0.5, "seed": 2 }';
  return refuse(`each side needs a family, but ${heldOut.length === 0 ? 'none is' : 'all are'} held out${remedy}`);
}
