import { UsageError } from '../../formula/errors.ts';
import { LIMIT_RANGE } from '../../harness/config/schema.ts';
import type { Choice, Menu } from '../../reports/data/choice.ts';
import type { Arguments } from './command.ts';
import { readList, readNames } from './values.ts';

/** The part of a run folder that `report` is to show. */
export function readChoice(args: Arguments, menu: Menu): Choice {
  const limits = readList<number>(args, 'limits', LIMIT_RANGE);
  const unknown = limits?.find((limit) => !menu.limits.includes(limit));
  if (unknown) throw new UsageError(`Expected --limits out of ${menu.limits.join(', ')}, got ${unknown}.`);
  return {
    solvers: readNames(
      args,
      'solvers',
      menu.solvers.map(({ name }) => name),
    ),
    families: readNames(args, 'families', menu.families),
    limits,
  };
}
