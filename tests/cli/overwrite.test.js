import {
  appendFileSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removePartials, writeAtomically } from '../../dist/harness/store/atomic.js';
import { createFormula, solve } from '../../dist/index.js';
import { refuseForeignFolder, saveFiles } from '../../dist/reports/folder.js';
import { createFolder, root, startTorchmsat } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';

const FORMULA = 'h 1 2 0\n3 -1 0\n2 -2 0\n';
const RUN_FOLDER = join(root, 'tests/fixtures/run-folders/1');

/** The text of every file below a folder, by its path. */
function readAll(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => lstatSync(join(folder, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

function save(folder, files, isWhole = true) {
  return saveFiles(folder, new Map(Object.entries(files)), { isWhole });
}

test.each([
  [['solve', '--proof', 'a.wcnf', 'b.wcnf'], /a.wcnf would be overwritten, and it is not a proof/],
  [['generate', 'php', '--all', '--out', '.'], /php-2.cnf would be overwritten/],
  [['report', RUN_FOLDER, '--out', '.'], /results.csv, which is there already/],
  [['report', '--published', 'paper'], /paper\/report, which is there already/],
  [['merge', RUN_FOLDER, '--out', 'paper'], /paper\/report, which is there already/],
  [['reproduce', '--out', 'paper'], /paper\/report, which is there already/],
])('%j is refused before it writes anything', async (args, message) => {
  const files = {
    'a.wcnf': FORMULA,
    'b.wcnf': FORMULA,
    'php-2.cnf': 'mine',
    'results.csv': 'mine',
    'paper/report/publication/main.tex': 'mine',
  };
  const cwd = createFolder(files);
  const run = args[0] === 'solve' ? startTorchmsat : torchmsat;
  expect(await run(args, { cwd })).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(message) });
  expect(readAll(cwd)).toEqual(files);
});

test('a proof replaces an empty file or a proof, and nothing else, not even through a link', async () => {
  const folder = createFolder({ 'notes.txt': 'mine', 'proof.pbp': '' });
  symlinkSync('notes.txt', join(folder, 'link'));
  const prove = (name) => solve(createFormula({ hard: [[1]], soft: [[-1]] }), { proof: join(folder, name) });
  for (const name of ['notes.txt', 'link']) await expect(prove(name)).rejects.toThrow(/it is not a proof/);
  await prove('proof.pbp');
  await prove('proof.pbp');
  expect(readAll(folder)).toEqual({ 'notes.txt': 'mine', 'proof.pbp': expect.stringContaining('conclusion') });
});

test("whatever a user and the reports do in turn, the user's files stay and ours are today's", () => {
  const name = fc.constantFrom('results.csv', 'report/a.tex', 'report/a.new.tex', 'report/b.pdf');
  const ours = fc.subarray(['results.csv', 'report/a.tex', 'report/b.pdf']);
  const step = fc.oneof(fc.record({ edit: name }), fc.record({ remove: name }), fc.record({ report: ours }));
  const holds = (steps) => {
    const folder = createFolder();
    save(folder, {});
    const users = {};
    for (const [time, { edit, remove, report }] of steps.entries()) {
      if (edit) {
        users[edit] = `mine ${time}`;
        writeFileSync(join(folder, edit), users[edit]);
      } else if (remove) {
        delete users[remove];
        rmSync(join(folder, remove), { force: true });
      } else {
        const { pathOf, warnings } = save(folder, Object.fromEntries(report.map((one) => [one, `${one} ${time}`])));
        const written = report.map((one) => [pathOf(one).slice(folder.length + 1), `${one} ${time}`]);
        const { 'report/.written.json': _, ...found } = readAll(folder);
        expect(found).toEqual({ ...Object.fromEntries(written), ...users });
        expect(Object.keys(found)).toHaveLength(report.length + Object.keys(users).length);
        for (const one of report) expect(warnings.join().includes(`${one} is not`)).toBe(one in users);
      }
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 12, size: 'max' }), holds), { seed: 1, numRuns: 60 });
});

test('a report with no list of its files is brought up to date, and no edit is lost', () => {
  const old = {
    'results.csv': 'instance,family,index,solver,seed,limit_s,cost,status,variables\n',
    'report/index.html': '<title>a · torchmsat-harness</title>',
    'report/figures/gone.vl.json': 'old',
    'report/figures/gone.svg': 'old',
    'report/figures/gone.pdf': 'mine',
    'report/publication/main.tex': 'mine',
    'report/publication/answer.tex': 'old',
    'report/publication/method.tex': 'edited, and then copied with the rest',
  };
  const folder = createFolder(old);
  appendFileSync(join(folder, 'report/publication/answer.tex'), ', and edited');
  utimesSync(join(folder, 'report/publication/answer.tex'), 0, Date.now() / 1000 + 60);
  refuseForeignFolder(folder);
  save(folder, { 'results.csv': 'new', 'report/index.html': 'new' }, false);
  const names = ['results.csv', 'report/index.html', ...Object.keys(old).filter((name) => name.endsWith('.tex'))];
  const { warnings } = save(folder, Object.fromEntries(names.map((name) => [name, 'new'])));
  expect(warnings[0]).toContain(join(folder, 'report/earlier'));
  expect(readAll(folder)).toMatchObject({
    'results.csv': 'new',
    'report/index.html': 'new',
    'report/figures/gone.pdf': 'mine',
    'report/publication/main.tex': 'mine',
    'report/publication/main.new.tex': 'new',
    'report/publication/answer.tex': 'old, and edited',
    'report/publication/method.tex': 'new',
    'report/earlier/publication/method.tex': old['report/publication/method.tex'],
  });
  expect(['figures/gone.svg', 'earlier/index.html'].filter((name) => existsSync(join(folder, 'report', name)))).toEqual(
    [],
  );
});

test("an atomic write goes through a link, and a user's .partial file is not cleaned away", () => {
  const folder = createFolder({ real: 'old', 'download.1.partial': 'mine', 'real.1.torchmsat-partial': '' });
  symlinkSync('real', join(folder, 'link'));
  writeAtomically(join(folder, 'link'), 'new');
  removePartials(folder);
  expect(readAll(folder)).toEqual({ real: 'new', 'download.1.partial': 'mine' });
});

test('a view of a run folder gets a folder of its own', async () => {
  const folder = createFolder({ ...readAll(RUN_FOLDER), 'report/publication/answer.tex': 'full' });
  const before = readAll(folder);
  const { limits } = JSON.parse(before['experiment.json']);
  const { stdout } = await torchmsat(['report', folder, '--limits', String(limits[0]), '--out', `${folder}/`]);
  expect(readAll(folder)).toMatchObject(before);
  expect(/^Report: (.*)/m.exec(stdout)[1]).toMatch(/\/views\/limits-.*\/report\/index.html$/);
});
