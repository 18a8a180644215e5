import { isDeepStrictEqual } from 'node:util';
import type { Settings } from './manifest.ts';

type Named = { name: string };

/** Settings that give a run another meaning: its limits, or what a solver's or an instance's name stands for. */
export function findConflicts(old: Settings, next: Settings): string[] {
  return [
    ...compareValues('limits', old.limits, next.limits),
    ...compareValues('paperClockLimits', old.paperClockLimits, next.paperClockLimits),
    ...compareValues('memoryLimitMb', old.memoryLimitMb, next.memoryLimitMb),
    ...compareValues('outputLimitMb', old.outputLimitMb, next.outputLimitMb),
    ...compareNamesakes('solver', old.solvers, next.solvers),
    ...compareNamesakes('instance', old.instances, next.instances),
  ];
}

/** Conflicts, and also any change in which seeds, solvers and instances take part. */
export function findDifferences(old: Settings, next: Settings): string[] {
  return [
    ...findConflicts(old, next),
    ...compareValues('seeds', old.seeds, next.seeds),
    ...compareNames('solvers', old.solvers, next.solvers),
    ...compareNames('instances', old.instances, next.instances),
  ];
}

export function listDifferences(differences: string[]): string {
  const shown = differences.slice(0, 10).map((difference) => `\n  ${difference}`);
  return shown.join('') + (differences.length > 10 ? `\n  and ${differences.length - 10} more` : '');
}

function compareNames(field: string, old: Named[], next: Named[]): string[] {
  const onlyIn = (items: Named[], others: Named[], verb: string): string[] => {
    const otherNames = new Set(others.map(({ name }) => name));
    const names = items.map(({ name }) => name).filter((name) => !otherNames.has(name));
    const more = names.length > 5 ? ` and ${names.length - 5} more` : '';
    return names.length > 0 ? [`${field}: ${names.slice(0, 5).join(', ')}${more} ${verb}`] : [];
  };
  return [...onlyIn(next, old, 'added'), ...onlyIn(old, next, 'left out')];
}

function compareNamesakes(kind: string, old: Named[], next: Named[]): string[] {
  const nextByName = new Map<string, Record<string, unknown>>(next.map((item) => [item.name, item]));
  return old.flatMap((before: Named & Record<string, unknown>) => {
    const after = nextByName.get(before.name);
    if (!after) return [];
    // A solver that was unavailable had no version to differ from.
    const isUnknown = (field: string): boolean =>
      field === 'version' && 'solver' in before && (!before.version || !after.version);
    const fields = Object.keys({ ...before, ...after }).filter((field) => !isUnknown(field));
    return fields.flatMap((field) => compareValues(`${kind} ${before.name}, ${field}`, before[field], after[field]));
  });
}

function compareValues(field: string, old: unknown, next: unknown): string[] {
  const show = (value: unknown): string => JSON.stringify(value) ?? 'not set';
  return isDeepStrictEqual(old, next) ? [] : [`${field}: was ${show(old)}, now ${show(next)}`];
}
