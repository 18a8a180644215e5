// Puts a report's files into a folder that the user works in too. A list of hashes says what we wrote, so a file that
// the user has added or edited is neither replaced nor deleted. Our version of it goes beside it, as main.new.tex.
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../formula/errors.ts';
import { makeFolder } from '../formula/make-folder.ts';
import { mayWrite } from '../formula/overwrite.ts';
import { writeAtomically } from '../harness/store/atomic.ts';
import { parseOrUndefined } from '../harness/store/json.ts';
import { hasManifest } from '../harness/store/manifest.ts';
import { adoptUnlistedReport, hasUnlistedReport } from './unlisted-report.ts';

/** By their paths from the folder, such as report/index.html. */
export type Files = Map<string, string | Buffer>;

export interface Saved {
  /** Where our version of a file went. */
  pathOf(name: string): string;
  /** For the user, who may otherwise read a file that is out of date. */
  warnings: string[];
}

const LIST = 'report/.written.json';
const listShape = z.object({
  /** A file has its hashes from before and after the last write, as that may have been interrupted. */
  hashes: z.record(z.string().regex(/^results[.\w]*$|^report(\/\w[^/]*)+$/), z.array(z.string())),
  /** What happened during a run, and is told with its next whole report. */
  untold: z.array(z.string()),
});

/** Call this before any work. A run folder, and a folder that has a report of ours, are never refused. */
export function refuseForeignFolder(folder: string): void {
  if (hasManifest(folder) || existsSync(join(folder, LIST)) || hasUnlistedReport(folder)) return;
  const taken = ['results.csv', 'report'].map((name) => join(folder, name)).find(holdsAnything);
  if (taken)
    throw new InputError(
      `The report would be written to ${taken}, which is there already and is not ours. Choose another folder.`,
    );
}

/** If the files are a whole report, those of the last report that it lacks are deleted, as they would mislead. */
export function saveFiles(folder: string, files: Files, { isWhole }: { isWhole: boolean }): Saved {
  const { hashes, untold } = readList(folder);
  const list = new Map(Object.entries(hashes));
  const warnings = [...untold];
  const isListed = (name: string, path: string): boolean => list.get(name)?.includes(hashFile(path)) ?? false;

  const places = new Map<string, string>();
  for (const [name, content] of files) {
    const hash = hashOf(content);
    let place = name;
    while (!mayWrite(join(folder, place), (path) => isListed(place, path) || hashFile(path) === hash))
      place = place.replace(/\.\w+$/, '.new$&');
    const path = join(folder, place);
    list.set(place, isFile(path) ? [...new Set([hashFile(path), hash])] : [hash]);
    places.set(name, place);
    if (place !== name)
      warnings.push(
        `${join(folder, name)} is not as we wrote it, so it was kept, and may be out of date. The new one is ${path}.`,
      );
  }

  const current = new Set([...places.keys(), ...places.values()]);
  for (const name of isWhole ? [...list.keys()] : []) {
    if (current.has(name)) continue;
    const path = join(folder, name);
    if (isFile(path) && isListed(name, path)) rmSync(path);
    if (isFile(path)) warnings.push(`${path} is not as we wrote it, so it was kept. This report has no such file.`);
    else list.delete(name);
  }

  write(join(folder, LIST), JSON.stringify({ hashes: Object.fromEntries(list), untold: isWhole ? [] : untold }));
  const pathOf = (name: string): string => join(folder, places.get(name) ?? name);
  for (const [name, content] of files) write(pathOf(name), content);
  return { pathOf, warnings };
}

function readList(folder: string): z.infer<typeof listShape> {
  const path = join(folder, LIST);
  const stored = isFile(path) && listShape.safeParse(parseOrUndefined(readFileSync(path, 'utf8'))).data;
  if (stored) return stored;
  const { names, copies } = adoptUnlistedReport(folder);
  return {
    hashes: Object.fromEntries(names.map((name) => [name, [hashFile(join(folder, name))]])),
    untold: copies ? [`In case you had edited the report that was here, there is a copy of it in ${copies}.`] : [],
  };
}

function write(path: string, content: string | Buffer): void {
  makeFolder(dirname(path));
  // A report can be made again, so its many files are not worth a flush each.
  writeAtomically(path, content, { flush: false });
}

function holdsAnything(path: string): boolean {
  if (!lstatSync(path, { throwIfNoEntry: false })) return false;
  return !statSync(path, { throwIfNoEntry: false })?.isDirectory() || readdirSync(path).length > 0;
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function hashFile(path: string): string {
  return hashOf(readFileSync(path));
}

function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}
