import { isDeepStrictEqual } from 'node:util';
import { limitsByClock } from '../experiment/clock.ts';
import type { InstanceInfo } from '../experiment/instance-info.ts';
import type { Settings, SolverInfo } from './manifest.ts';

export function compareLimits(old: Settings, next: Settings): string[] {
  const [before, after] = [limitsByClock(old), limitsByClock(next)];
  return [
    ...compareIfKnown('limits', before.wall, after.wall),
    ...compareIfKnown("limits on the paper's clock", before.paper, after.paper),
  ];
}

/** Settings, other than the time limits, that give a run another meaning. */
export function findConflicts(old: Settings, next: Settings): string[] {
  return [
    ...compareValues('memoryLimitMb', old.memoryLimitMb, next.memoryLimitMb),
    ...compareValues('outputLimitMb', old.outputLimitMb, next.outputLimitMb),
    ...listNamesakes(old.solvers, next.solvers).flatMap(([before, after]) => compareSolvers(before, after)),
    ...listNamesakes(old.instances, next.instances).flatMap(compareInstances),
  ];
}

export function listDifferences(differences: string[]): string {
  const shown = differences.slice(0, 10).map((difference) => `\n  ${difference}`);
  return shown.join('') + (differences.length > 10 ? `\n  and ${differences.length - 10} more` : '');
}

function listNamesakes<Item extends { name: string }>(old: Item[], next: Item[]): [Item, Item][] {
  const nextByName = new Map(next.map((item) => [item.name, item]));
  return old.flatMap((before) => {
    const after = nextByName.get(before.name);
    return after ? [[before, after]] : [];
  });
}

/** A built-in solver's version is that of the package, and a command's is the user's word that it is another solver. */
export function compareSolvers(before: SolverInfo, after: SolverInfo): string[] {
  const ignored = [
    'programHash',
    'otherBuilds',
    'files',
    'directory',
    'keptFrom',
    'collect',
    'isBeingRedone',
    ...('solver' in before ? ['version'] : []),
  ];
  const fields = Object.keys({ ...before, ...after }).filter(
    (field) => !ignored.includes(field),
  ) as (keyof SolverInfo)[];
  return fields.flatMap((field) => compareValues(`solver ${before.name}, ${field}`, before[field], after[field]));
}

/** Its family and its best known cost may be brought up to date. */
function compareInstances([before, after]: [InstanceInfo, InstanceInfo]): string[] {
  const fields = ['sha256', 'variables', 'index'] as const;
  return fields.flatMap((field) => compareValues(`instance ${before.name}, ${field}`, before[field], after[field]));
}

function compareIfKnown(field: string, old: unknown, next: unknown): string[] {
  return old === undefined || next === undefined ? [] : compareValues(field, old, next);
}

function compareValues(field: string, old: unknown, next: unknown): string[] {
  const show = (value: unknown): string => JSON.stringify(value) ?? 'not set';
  return isDeepStrictEqual(old, next) ? [] : [`${field}: was ${show(old)}, now ${show(next)}`];
}
