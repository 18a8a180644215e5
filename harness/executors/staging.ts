// Gives each run a workspace of its own: a folder with its input and its scratch space. An input that a run has left
// untouched is moved on to the next, so an instance is written once and copied only for runs that go at the same time.
import { randomUUID } from 'node:crypto';
import {
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import pLimit from 'p-limit';
import type { Formula } from '../../formula/formula.ts';
import { makeFolder } from '../../formula/make-folder.ts';
import { normalize } from '../../formula/normalize.ts';
import { type FileFormat, writeFormula } from '../../formula/write.ts';
import { readStamp } from '../experiment/stamp.ts';
import { Scorer } from '../run/scorer.ts';
import type { Workspace } from '../run/start.ts';

/** The temporary folder of one experiment. */
interface Root {
  path: string;
  /** A short way to it. The path of a socket has at most 107 bytes, so a solver's TMPDIR must not be much longer than by hand. */
  shortPath: string;
  runCount: number;
}

const SHORT_FOLDER = '/tmp';

/** A file of the instance, and its stamp from when it was last known to be as we wrote it. */
interface Copy {
  format: FileFormat;
  path: string;
  stamp: string;
  isLent: boolean;
}

/** An instance in memory, with its files. The files' names give away nothing about the instance. */
export class StagedInstance {
  private readonly copies = new Set<Copy>();
  private readonly inTurn = pLimit(1);
  private loading?: Promise<{ formula: Formula; scorer: Scorer }>;

  constructor(
    private readonly read: () => Promise<Formula>,
    private readonly findRoot: () => Root,
  ) {}

  load(): Promise<{ formula: Formula; scorer: Scorer }> {
    this.loading ??= this.read().then((formula) => ({ formula, scorer: new Scorer(formula) }));
    return this.loading;
  }

  /** Undefined if the workspace was removed meanwhile, as by a cleaner of /tmp. Such a run says nothing of its solver. */
  async inWorkspace<Result>(
    format: FileFormat,
    work: (workspace: Workspace) => Promise<Result>,
  ): Promise<Result | undefined> {
    const root = this.findRoot();
    const number = String(++root.runCount);
    const folder = join(root.path, number);
    const workspace = {
      name: `torchmsat-${randomUUID().slice(0, 13)}`,
      file: join(folder, format === 'wcnf-old' ? 'instance-old.wcnf' : `instance.${format}`),
      scratch: join(root.shortPath, number, 'tmp'),
      proof: join(folder, 'proof.pbp'),
    };
    // The witness shows that nobody has cleaned up. It lies outside the folder, in which the solver may remove anything.
    const witness = join(root.shortPath, `${number}.held`);
    let copy: Copy | undefined;
    try {
      writeFileSync(witness, '');
      mkdirSync(folder);
      mkdirSync(workspace.scratch);
      copy = await this.inTurn(() => this.lend(format, workspace.file));
      const result = await work(workspace);
      return existsSync(witness) ? result : undefined;
    } catch (error) {
      if (existsSync(witness) || (error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      return undefined;
    } finally {
      await this.inTurn(() => copy && this.takeBack(copy, `${folder}.spare`));
      removeWorkspace(folder, workspace.scratch, witness);
    }
  }

  remove(): void {
    remove(...[...this.copies].map(({ path }) => path));
  }

  private async lend(format: FileFormat, path: string): Promise<Copy> {
    const untouched = [...this.copies].filter((copy) => copy.format === format && isUntouched(copy));
    const spare = untouched.find(({ isLent }) => !isLent);
    if (spare) {
      renameSync(spare.path, path);
      this.copies.delete(spare);
    } else {
      // A file system that can share blocks copies none. The original's own run may change it meanwhile.
      const clone = (copy: Copy): Promise<boolean> =>
        copyFile(copy.path, path, constants.COPYFILE_FICLONE).then(
          () => isUntouched(copy),
          () => false,
        );
      if (!(untouched[0] && (await clone(untouched[0]))))
        await writeFormula(path, normalize((await this.load()).formula), format);
      // File times are coarse, so a write in this very tick would otherwise not show.
      const past = new Date(Date.now() - 10_000);
      utimesSync(path, past, past);
    }
    const copy = { format, path, stamp: readStamp(path), isLent: true };
    this.copies.add(copy);
    return copy;
  }

  private takeBack(copy: Copy, path: string): void {
    this.copies.delete(copy);
    if (!isUntouched(copy)) return;
    renameSync(copy.path, path);
    this.copies.add({ ...copy, path, stamp: readStamp(path), isLent: false });
  }
}

/** Keeps each instance while runs use it, and after that until another instance is needed. */
export class Staging {
  private readonly staged = new Map<string, { instance: StagedInstance; users: number }>();
  private readonly withdrawals: (() => void)[] = [];
  private root?: Root;

  /** `guard` is told of each temporary folder, and of each link to one. What it returns is called once that is gone. */
  constructor(private readonly guard: (folder: string) => () => void) {}

  async use<Result>(
    name: string,
    read: () => Promise<Formula>,
    work: (instance: StagedInstance) => Promise<Result>,
  ): Promise<Result> {
    const entry = this.staged.get(name) ?? { instance: new StagedInstance(read, this.findRoot), users: 0 };
    this.staged.set(name, entry);
    entry.users++;
    for (const [other, { instance, users }] of this.staged) {
      if (users > 0) continue;
      instance.remove();
      this.staged.delete(other);
    }
    try {
      return await work(entry.instance);
    } finally {
      entry.users--;
    }
  }

  remove(): void {
    if (this.root) remove(this.root.shortPath, this.root.path);
    for (const withdraw of this.withdrawals.splice(0)) withdraw();
  }

  private readonly findRoot = (): Root => {
    if (this.root && existsSync(this.root.shortPath)) return this.root;
    this.remove();
    makeFolder(tmpdir());
    const path = mkdtempSync(join(tmpdir(), 'torchmsat-'));
    this.root = { path, shortPath: linkShortly(path), runCount: 0 };
    for (const folder of new Set([path, this.root.shortPath])) this.withdrawals.push(this.guard(folder));
    return this.root;
  };
}

/** Returns the folder's own path where that is as short, or where no link can be made. */
function linkShortly(folder: string): string {
  const link = join(SHORT_FOLDER, basename(folder));
  try {
    if (link.length >= folder.length) return folder;
    symlinkSync(resolve(folder), link);
    return link;
  } catch {
    return folder;
  }
}

function isUntouched({ path, stamp }: Copy): boolean {
  return stamp !== 'gone' && readStamp(path) === stamp;
}

/** Most runs leave nothing behind, and then there is no tree to walk. */
function removeWorkspace(folder: string, scratch: string, witness: string): void {
  try {
    unlinkSync(witness);
    // If a solver has put a link in the folder's place, what lies behind it is not ours.
    if (lstatSync(folder).isDirectory()) rmdirSync(scratch);
    rmdirSync(folder);
  } catch {
    remove(folder, witness);
  }
}

function remove(...paths: string[]): void {
  for (const path of paths) {
    try {
      rmSync(path, { recursive: true, force: true });
    } catch {
      // A solver may leave a folder that cannot be emptied, which is no reason to lose its result.
    }
  }
}
