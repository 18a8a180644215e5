import { limitsByClock, toLimits } from '../experiment/clock.ts';
import { uniteOnlyFor } from '../experiment/experiment.ts';
import type { InstanceInfo } from '../experiment/instance-info.ts';
import { isOtherBuild } from './identity.ts';
import type { SolverInfo } from './manifest.ts';
import { FORMAT_VERSION, type Manifest } from './manifest.ts';

/** The manifest of a folder that holds the runs of both. Where both know a fact, `newer` has the last word. */
export function unite(older: Manifest, newer: Manifest): Manifest {
  return {
    ...older,
    formatVersion: FORMAT_VERSION,
    ranking: newer.ranking ?? older.ranking,
    proofLimits: newer.proofLimits ?? older.proofLimits,
    heldOut: uniteHeldOut(older, newer),
    ...toLimits({ ...limitsByClock(older), ...limitsByClock(newer) }),
    seeds: [...new Set([...older.seeds, ...newer.seeds])].sort((low, high) => low - high),
    solvers: union(older.solvers, newer.solvers, ({ name }) => name, uniteSolvers),
    instances: union(older.instances, newer.instances, ({ name }) => name, uniteInstances),
    invocations: union(older.invocations, newer.invocations, (invocation) => JSON.stringify(invocation), overlay),
  };
}

function uniteHeldOut(older: Manifest, newer: Manifest): string[] | undefined {
  const families = new Set(newer.instances.map(({ family }) => family));
  return newer.heldOut
    ? [...(older.heldOut ?? []).filter((family) => !families.has(family)), ...newer.heldOut]
    : older.heldOut;
}

function union<Item>(
  olders: Item[],
  newers: Item[],
  keyOf: (item: Item) => string,
  join: (older: Item, newer: Item) => Item,
): Item[] {
  const byKey = new Map(olders.map((item) => [keyOf(item), item]));
  for (const item of newers) byKey.set(keyOf(item), join(byKey.get(keyOf(item)) ?? item, item));
  return [...byKey.values()];
}

function uniteSolvers(older: SolverInfo, newer: SolverInfo): SolverInfo {
  const solver = overlay(older, newer);
  const builds = [older, ...(older.otherBuilds ?? []), ...(newer.otherBuilds ?? [])]
    .filter(
      (build) => isOtherBuild(build.programHash, solver.programHash) || isOtherBuild(build.version, solver.version),
    )
    .map(({ version, programHash }) => ({ version, programHash }));
  const otherBuilds = union([], builds, (build) => JSON.stringify(build), overlay);
  return { ...solver, otherBuilds: otherBuilds.length > 0 ? otherBuilds : undefined };
}

function uniteInstances(older: InstanceInfo, newer: InstanceInfo): InstanceInfo {
  return { ...overlay(older, newer), onlyFor: uniteOnlyFor(older.onlyFor, newer.onlyFor) };
}

function overlay<Item extends object>(older: Item, newer: Item): Item {
  return { ...older, ...Object.fromEntries(Object.entries(newer).filter(([, value]) => value !== undefined)) };
}
