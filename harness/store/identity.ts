// When two things are the same. Resuming, --redo, --keep-old, --dry-run, merge, compare and check all ask here.
// A run is of the build that its record names, and an instance is its clauses.
import { groupBy } from '../experiment/look-up.ts';
import type { RunRecord } from '../experiment/record.ts';
import type { SolverInfo } from './manifest.ts';

/** The hash that a run counts under. A record that names none has its solver's, as in formats 1 to 3. */
export function buildOf({ node, programHash }: RunRecord, solver: SolverInfo): string | undefined {
  const hash = node?.submittedHash ?? programHash ?? solver.programHash;
  // The user has merged these builds of a command into one solver, and was told so.
  const isMerged = 'command' in solver && solver.otherBuilds?.some((build) => build.programHash === hash);
  return isMerged ? solver.programHash : hash;
}

/** A solver that is unavailable has no hash to differ from. */
export function isOtherBuild(one?: string, other?: string): boolean {
  return one !== undefined && other !== undefined && one !== other;
}

/** The builds that did a solver's runs, as far as they are known. */
export function listBuilds(records: RunRecord[], solver: SolverInfo): string[] {
  const own = records.filter((record) => record.solver === solver.name && record.wallSeconds !== undefined);
  const older = own.some(({ programHash }) => !programHash) ? [solver, ...(solver.otherBuilds ?? [])] : [];
  return [...new Set([...older, ...own].flatMap(({ programHash }) => programHash ?? []))];
}

/** A setting's grid, such as `mine`, or `mine@1a2b3c` for a kept build. Any other solver's own name. */
export function entryNameOf({ name, setting, keptFrom = name }: SolverInfo): string {
  return setting ? setting.of + name.slice(keptFrom.length) : name;
}

interface Named {
  name: string;
  sha256?: string;
}

/**
 * For each later instance, its earlier name if it has one, else its own. Of twins, which have the same clauses, each takes
 * the earlier one that its name is or ends in, and then any that is left. One that is not read yet goes by its name.
 */
export function matchNames(earlier: Named[], later: Named[]): string[] {
  const unclaimed = new Map(earlier.map(({ name, sha256 }) => [name, sha256]));
  const byClauses = groupBy(earlier, ({ sha256 }) => sha256);
  const names: (string | undefined)[] = [];
  const candidates: ((one: Named) => string[])[] = [
    ({ name }) => [name],
    ({ name }) => listEnds(name),
    ({ sha256 }) => (sha256 ? (byClauses.get(sha256) ?? []).map(({ name }) => name) : []),
  ];
  for (const listCandidates of candidates) {
    for (const [place, one] of later.entries()) {
      const isSame = (name: string): boolean =>
        unclaimed.has(name) && (one.sha256 ?? unclaimed.get(name)) === unclaimed.get(name);
      names[place] ??= listCandidates(one).find(isSame);
      unclaimed.delete(names[place] ?? '');
    }
  }
  return later.map(({ name }, place) => names[place] ?? name);
}

/** Each group of instances with the same clauses. */
export function listTwins<Instance extends Named>(instances: Instance[]): Instance[][] {
  return [...groupBy(instances, (one) => one.sha256 ?? one).values()].filter(({ length }) => length > 1);
}

/** A path, and ever shorter ends of it. */
export function listEnds(path: string): string[] {
  return path.split('/').map((_, start, parts) => parts.slice(start).join('/'));
}
