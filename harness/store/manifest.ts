import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../formula/errors.ts';
import type { Limits } from '../experiment/clock.ts';
import type { RankingName, SolverSpec } from '../experiment/experiment.ts';
import type { InstanceInfo } from '../experiment/instance-info.ts';
import type { Invocation } from '../experiment/invocation.ts';
import type { ProofLimits } from '../experiment/proof.ts';
import { writeAtomically } from './atomic.ts';
import { describeDamage, parseOrUndefined } from './json.ts';

/** migrate.ts brings the earlier versions up to this one. */
export const FORMAT_VERSION = 5;
export const MANIFEST_FILE = 'experiment.json';

/** One version of a solver: its entry in the config, with no secrets, and its build. */
export type SolverInfo = SolverSpec & {
  version?: string;
  entryHash?: string;
  /** Absent if the solver has never been available. */
  programHash?: string;
  /** This is an earlier version of the solver of that name. Its runs are ranked, and no more are planned. */
  keptFrom?: string;
  /** The solver's runs are copied from another run folder, and no more are planned. */
  storedIn?: { name: string; invocations: Invocation[] };
  /** A --redo of this solver is unfinished. */
  isBeingRedone?: boolean;
  /** The folder and the file name of the config that a command comes from. */
  directory?: string;
  configName?: string;
};

/** The experiment as it stood at the latest start. The records of records.jsonl are those that fit it. */
export interface Manifest extends Limits {
  formatVersion: number;
  name: string;
  description?: string;
  ranking?: RankingName;
  heldOut?: string[];
  seeds: number[];
  stopAtOptimum?: boolean;
  memoryLimitMb?: number;
  /** The limit whenever the config sets none. It is chosen once, so that other --jobs do not change it. */
  defaultMemoryLimitMb?: number;
  outputLimitMb?: number;
  proofLimits?: ProofLimits;
  solvers: SolverInfo[];
  /** What each solver was before its latest change, for a --keep-old that comes later. */
  formerSolvers?: SolverInfo[];
  /** The settings that ran on the held-out side as their grid's pick, and are no longer that. */
  formerPicks?: string[];
  instances: InstanceInfo[];
  /** The `commandHash` of each command that has used the folder. */
  commandHashes?: string[];
  /** One for each time that the harness added runs. */
  invocations: Invocation[];
}

const digits = z.string().regex(/^\d+$/);
const manifestShape = z.object({
  formatVersion: z.int().min(1),
  name: z.string(),
  limits: z.array(z.number()).min(1),
  seeds: z.array(z.number()).min(1),
  solvers: z.array(z.object({ name: z.string() })),
  instances: z.array(
    z.object({ name: z.string(), variables: z.number(), clauses: z.number(), bestKnown: digits.optional() }),
  ),
  invocations: z.array(z.object({ command: z.array(z.string()), machine: z.object({ cpu: z.string() }) })),
});

export function hasManifest(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_FILE));
}

/** As it lies on the disk, in any version of the format. */
export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_FILE);
  if (!hasManifest(folder)) throw new InputError(`${folder} is not a run folder: it has no ${MANIFEST_FILE}.`);
  const manifest = parseOrUndefined(readFileSync(path, 'utf8')) as Manifest | undefined;
  if (manifest && manifest.formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${path} has format version ${manifest.formatVersion}, and this release reads up to ${FORMAT_VERSION}. Upgrade torchmsat-harness.`,
    );
  }
  const { error } = manifestShape.safeParse(manifest);
  if (!manifest || error) throw new InputError(`${path} is damaged${describeDamage(error)}.`);
  return manifest;
}

export function writeManifest(folder: string, manifest: Manifest): void {
  // An instance or a solver on a line keeps the file short and its changes readable.
  const fields = Object.entries(manifest).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const isTable = Array.isArray(value) && typeof value[0] === 'object';
    const text = isTable
      ? `[\n${value.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`
      : JSON.stringify(value);
    return `  "${key}": ${text}`;
  });
  writeAtomically(join(folder, MANIFEST_FILE), `{\n${fields.join(',\n')}\n}\n`);
}
