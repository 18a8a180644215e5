import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../formula/errors.ts';
import type { RankingName, SolverSpec } from '../experiment/experiment.ts';
import type { InstanceInfo } from '../experiment/instance-info.ts';
import type { Invocation } from '../experiment/invocation.ts';
import type { ProofLimits } from '../experiment/proof.ts';
import { writeAtomically } from './atomic.ts';
import { describeDamage, parseOrUndefined } from './json.ts';

/** Each version so far only adds to the one before, so an older folder is read as it is. */
export const FORMAT_VERSION = 4;
export const MANIFEST_FILE = 'experiment.json';

/** The latest that did a run. Each record names its own. */
export interface Build {
  version?: string;
  programHash?: string;
}

export type SolverInfo = SolverSpec &
  Build & {
    /** Other builds that did some of its runs. */
    otherBuilds?: Build[];
    /** These are old runs of the solver of that name, and no more are planned. */
    keptFrom?: string;
    /** A --redo of it is unfinished. */
    isBeingRedone?: boolean;
    /** Where a command last started: its config's folder. */
    directory?: string;
  };

/** What must be the same for results to share a folder. */
export interface Settings {
  limits: number[];
  paperClockLimits?: number[];
  seeds: number[];
  memoryLimitMb?: number;
  outputLimitMb?: number;
  solvers: SolverInfo[];
  instances: InstanceInfo[];
}

export interface Manifest extends Settings {
  formatVersion: number;
  name: string;
  description?: string;
  ranking?: RankingName;
  /** Those of the latest start. */
  proofLimits?: ProofLimits;
  heldOut?: string[];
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
