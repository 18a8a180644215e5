import { UsageError } from '../../formula/errors.ts';
import { LIMIT_RANGE } from '../../harness/config/schema.ts';
import { listNamed, listNames } from '../../harness/experiment/experiment.ts';
import type { Choice, Menu } from '../../reports/data/choice.ts';
import type { Arguments } from './command.ts';
import { readList, readNames } from './values.ts';

/** The part of a run folder that `report` is to show. */
export function readChoice(args: Arguments, menu: Menu): Choice {
  const limits = readList<number>(args, 'limits', LIMIT_RANGE);
  const unknown = limits?.find((limit) => !menu.limits.includes(limit));
  if (unknown) throw new UsageError(`Expected --limits out of ${menu.limits.join(', ')}, got ${unknown}.`);
  const solvers = readNames(args, 'solvers', listNames(menu.solvers));
  return {
    solvers: solvers && listNamed(menu.solvers, solvers),
    families: readNames(args, 'families', menu.families),
    limits,
  };
}
