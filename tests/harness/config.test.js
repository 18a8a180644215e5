import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readBestKnown } from '../../dist/harness/config/best-known.js';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { configJsonSchema } from '../../dist/harness/config/schema.js';
import { describeInstance, reloadInstance } from '../../dist/harness/experiment/instance-info.js';
import { planRuns, totalSeconds } from '../../dist/harness/experiment/runs.js';
import { createFile, createFolder, root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, outcomes, WEIGHTED } from '../helpers/experiments.js';

const load = (config, files) => loadExperiment(join(createExperiment(config, files).folder, 'config.json'));

test.each([
  [{ limits: [] }, /limits: expected a list of time limits in seconds that is not empty/],
  [{ limits: [10, '20'] }, /limits\[1\]: expected a number above 0.*got "20"/],
  [{ limit: 5 }, /limit: unknown field; .*limits, seeds/],
  [{ instances: undefined }, /instances: expected a list of instances, got nothing/],
  [{ instances: [{ family: 'pigeon' }] }, /instances\[0\].family: expected one of cb, gt, par, php, got "pigeon"/],
  [{ instances: [{ family: 'cb', indices: '9-2' }] }, /instances\[0\].indices: expected indices from 1 to 200/],
  [{ instances: [{ files: 'x', best: 1 }] }, /instances\[0\].best: unknown field; .*files, bestKnown/],
  [{ instances: [{}] }, /instances\[0\]: expected an object with either "family" or "files"/],
  [{ instances: [{ files: '*.cnf' }] }, /instances\[0\].files: no file matches "\*.cnf"/],
  [{ instances: [{ files: '*.wcnf', bestKnown: { 'tin.wcnf': 1 } }] }, /bestKnown: .*got "tin.wcnf"/],
  [{ instances: [{ files: '*.wcnf', bestKnown: { 'tiny.wcnf': -1 } }] }, /bestKnown.tiny.wcnf: expected a whole cost/],
  [{ solvers: ['rc3'] }, /solvers\[0\]: expected one of torchmsat, .*got "rc3"/],
  [{ solvers: ['rc2', 'rc2'] }, /solvers\[1\].name: .*"rc2" a second time/],
  [{ solvers: [{ name: 'x', command: './solver -v' }] }, /solvers\[0\].command: expected a list of arguments/],
  [{ solvers: [{ command: ['x'] }] }, /solvers\[0\].name: expected text, got nothing/],
  [
    { solvers: [{ solver: 'torchmsat', options: { init: 'zero' } }] },
    /solvers\[0\].options.init: expected one of normal, uniform, near-zero/,
  ],
  [
    { solvers: [{ solver: 'torchmsat', options: { batch: 2 } }] },
    /solvers\[0\].options.batch: torchmsat takes steps, /,
  ],
])('explains the mistake in %j', async (config, message) => {
  await expect(load(config)).rejects.toThrow(message);
});

test('names the line of broken JSON, and reads JSON as Windows saves it', async () => {
  await expect(loadExperiment(createFile('c.json', '{\n"limits": [1]\n"seeds": []}'))).rejects.toThrow(
    /c.json:3: expected JSON \(comma expected/,
  );
  await expect(
    loadExperiment(createFile('c.json', '{"solvers": [{"a": 1}, {"a": 1}],\n"solvers": []}')),
  ).rejects.toThrow('c.json:2: the field "solvers" is given twice');
  const text =
    '\ufeff{\r\n"name": "é", "limits": [2, 1], "instances": [{"family": "gt", "indices": "1-2, 2"}], "solvers": ["lsu"]}\r\n';
  for (const encoding of ['utf8', 'utf16le']) {
    expect(await loadExperiment(createFile('c.json', Buffer.from(text, encoding)))).toMatchObject({
      name: 'é',
      limits: [1, 2],
      instances: [{ name: 'gt-1' }, { name: 'gt-2' }],
    });
  }
});

test('comments, trailing commas, capitals and units read as the plain config does', async () => {
  const text =
    '// Mine\n{"limits": ["10m", "1.1 h", 5,], /* all */ "instances": [{"family": "PHP", "indices": [2]}], "solvers": ["RC2",],}';
  expect(await loadExperiment(createFile('c.json', text))).toMatchObject({
    limits: [5, 600, 3960],
    instances: [{ name: 'php-2' }],
    solvers: [{ name: 'rc2' }],
  });
  expect((await torchmsat(['reproduce', '--limits', '1m,90s', '--dry-run'])).stdout).toContain('limits of 60, 90 s');
});

test.each([
  'a.wcnf.gz,5\nb.wcnf.gz,-1\n',
  'Instance,Best-cost\na.wcnf,5\nb.wcnf,UNKNOWN\n',
  'Instance, Best_Cost\nweighted/a.wcnf, 5\nb.wcnf,\n',
  'instance, best_cost (-1 -> not known), weighted, any-time?\na.wcnf.xz.xz,5,True,True\nb.wcnf,-1,True,False\n',
])("reads the Evaluation's costs in %j, whatever the compression", async (table) => {
  const files = { 'a.wcnf.bz2': WEIGHTED, 'b.wcnf': WEIGHTED, 'best.csv': table };
  const { instances, warnings } = await load({ instances: [{ files: '?.wcnf*', bestKnown: 'best.csv' }] }, files);
  expect([instances.map(({ bestKnown }) => bestKnown), warnings]).toEqual([['5', undefined], []]);
});

test('an old encoding is named, and files with no row or with another kind of name are counted', async () => {
  const names = ['a.wcnf', 'B.WCNF.XZ', 'c.dimacs', 'd.cnf.txt', 'e.wcnf.lzma', 'notes.md', 'run.log'];
  const files = Object.fromEntries(names.map((name) => [`set/${name}`, WEIGHTED]));
  const table = Buffer.from('file,best_known,family\na.wcnf,3,Pl\xe4ne \x80\n', 'latin1');
  const { instances, warnings } = await load(
    { instances: [{ files: 'set', bestKnown: 'set/best.csv' }] },
    { ...files, 'set/best.csv': table },
  );
  expect(instances.map(({ name }) => name).sort()).toEqual(names.slice(0, 5).sort());
  expect(instances.find(({ name }) => name === 'a.wcnf').family).toBe('Pläne €');
  expect(warnings.join('\n')).toMatch(/Windows-1252.*\n.*skipped 2 file.*\n.*no row for 4 file/);
});

test('one row may not serve two files, and a longer path tells them apart', async () => {
  const loadWith = (table) =>
    load(
      { instances: [{ files: 'set', bestKnown: 'best.csv' }] },
      { 'set/a/i.wcnf': WEIGHTED, 'set/b/i.wcnf': WEIGHTED, 'best.csv': `file,best_known\n${table}` },
    );
  await expect(loadWith('i.wcnf,5')).rejects.toThrow(/fits both .*a\/i.wcnf and .*b\/i.wcnf/);
  expect((await loadWith('i.wcnf,5\nb/i.wcnf,6')).instances.map(({ bestKnown }) => bestKnown)).toEqual(['5', '6']);
});

test("a row is not applied to another folder's file", async () => {
  const files = { 'weighted/a.wcnf': WEIGHTED, 'unweighted/a.wcnf': WEIGHTED, 'a.wcnf': WEIGHTED };
  const loadWith = (row, ...folders) =>
    load(
      { instances: folders.map((folder) => ({ files: folder, bestKnown: 'best.csv' })) },
      { ...files, 'best.csv': `file,best_known\n${row},5` },
    );
  for (const [row, folder] of [
    ['unweighted/a.wcnf', 'weighted'],
    ['elsewhere/a.wcnf', 'weighted'],
    ['unweighted/a.wcnf', 'a.wcnf'],
  ])
    await expect(loadWith(row, folder)).rejects.toThrow(`"${row}" is of another folder`);
  await expect(loadWith('a.wcnf', 'weighted', 'unweighted')).rejects.toThrow('fits both');
  expect((await loadWith('/their/weighted/a.wcnf', 'weighted')).instances[0].bestKnown).toBe('5');
});

test.each(['', 'c a comment\n', 'p wcnf 2 4 9\n3 -1 0\n'])(
  'an experiment refuses the file %j, unless it is said to be complete',
  async (text) => {
    const loadFirst = async (entry) =>
      (await load({ instances: [{ files: 'cut.wcnf', ...entry }] }, { 'cut.wcnf': text })).instances[0];
    await expect(describeInstance(await loadFirst())).rejects.toThrow(/cut off.*"assumeComplete": true/);
    const source = await loadFirst({ assumeComplete: true });
    const info = await describeInstance(source);
    expect((await reloadInstance({ name: info.name, path: info.path }, info)).clauseCount).toBe(info.clauses);
  },
);

test('list flags add up, and a value that is overridden is named', async () => {
  const experiment = createExperiment({ instances: [{ files: 'php' }] }, { 'php/a.wcnf': WEIGHTED });
  const flags = '--solvers all-false --solvers walksat --families php --seeds 1 --seeds 2 --jobs 2 --jobs 1';
  const { stdout, stderr } = await experiment.run([...flags.split(' '), '--dry-run', '--json']);
  expect(JSON.parse(stdout).runs_to_do).toBe(4);
  expect(stderr).toContain('--jobs takes one value and got 2 and 1');
});

test("a file with a wrong header is read as a suite's, which its hash vouches for", async () => {
  const url = 'https://example.org/a';
  const text = `p wcnf 2 9 9\n${WEIGHTED.replace('h', '9')}`;
  const table = `file,url,sha256\na.wcnf,${url},${createHash('sha256').update(text).digest('hex')}`;
  const files = { 'mine.csv': table, 'set/a.wcnf': text };
  const describe = async (entry) => describeInstance((await load({ instances: [entry] }, files)).instances[0]);
  expect((await describe({ suite: 'mine.csv', folder: 'set' })).clauses).toBe(3);
  await expect(describe({ files: 'set' })).rejects.toThrow('may be cut off');
});

test('a dry run names a missing program, and braces that are no placeholder', async () => {
  const solvers = [{ name: 'x', command: ['./absent', '--cpu={timeout}', '{seed}'] }];
  const { stderr } = await createExperiment({ solvers }).run(['--dry-run']);
  expect(stderr).toMatch(
    /^warning: x: \{timeout\} is no placeholder.*\nwarning: x is unavailable.*"\.\/absent"[^\n]*$/,
  );
});

test.each([
  'file,best_known,proven_optimal\né.wcnf,9007199254740993,yes\n',
  '\ufeffBest costs\r\n\r\nProven optimal;File ;Best known\r\nTRUE; "e\u0301.wcnf" ;9007199254740993\r\n;;\r\n',
  'file\tbest_known\tproven_optimal\r./é.wcnf\t9007199254740993.0\t1',
])('reads the best known costs in %j', async (text) => {
  expect([...(await readBestKnown(createFile('best.csv', text)))]).toEqual([
    ['é.wcnf', { bestKnown: '9007199254740993', isProven: true }],
  ]);
});

test.each([
  ['file,best_known\na,1.1E+18\n', /best.csv:2: .*plain digits, got "1.1E\+18"/],
  ['file,best_known\na,1,100\n', /best.csv:2: expected 2 cells, got 3/],
  ['file,best_known\na,1\na,2\n', /best.csv:3: .*twice/],
  ['file,best_known,proven_optimal\na,1,no\na,1,yes\n', /best.csv:3: .*only once as proven/],
  ['name,cost\n', /expected a header/],
])('refuses the best known costs in %j', async (text, message) => {
  await expect(readBestKnown(createFile('best.csv', text))).rejects.toThrow(message);
});

test('globs, odd paths and sweeps work, and no shell sees an argument', async () => {
  const echo = 'console.log(process.argv[1] === "$(exit 1); *" ? "o 3\\nv 10" : "")';
  const experiment = createExperiment(
    {
      instances: [{ files: ['mes données/**/*.wcnf', 'mes données/[1].cnf'], bestKnown: 'best.csv' }],
      solvers: [
        { name: 'fast', solver: 'torchmsat', options: { learningRate: 0.1, steps: 100 } },
        { name: 'slow', solver: 'torchmsat', options: { steps: 1 } },
        { name: 'mine', command: [process.execPath, '-e', echo, '$(exit 1); *'] },
      ],
    },
    {
      'mes données/a/x y.wcnf': WEIGHTED,
      'mes données/[1].cnf': 'p cnf 2 6\n-1 0\n-1 0\n-1 0\n-2 0\n-2 0\n-2 0\n',
      'best.csv': 'file,best_known,proven_optimal\nx y.wcnf,3,yes\n',
    },
  );
  await experiment.run();
  expect(outcomes(experiment.rows())).toEqual([
    'a/x y.wcnf fast 1 30  unsupported',
    'a/x y.wcnf slow 1 30  unsupported',
    'a/x y.wcnf mine 1 30 3 optimal',
    '[1].cnf fast 1 30 0 optimal',
    '[1].cnf slow 1 30 6 feasible',
    '[1].cnf mine 1 30 3 feasible',
  ]);
});

test("the paper's experiment has 200 instances, and its longest time is that of every run reaching 600 s", async () => {
  const runs = planRuns(
    await loadExperiment(join(root, 'configs/paper.json'), { solvers: ['torchmsat', 'rc2', 'fm', 'lsu'] }),
  );
  expect([runs.length, totalSeconds(runs, 2)]).toEqual([800, 240_000]);
});

test('the published schema is that of the validator ("npm run schema" writes it)', () => {
  expect(JSON.parse(readFileSync(join(root, 'configs/experiment.schema.json'), 'utf8'))).toEqual(configJsonSchema());
});

test("no instance's name or family spells out the home folder", async () => {
  const top = createFolder({
    'people/ada/set/a.wcnf': WEIGHTED,
    'people/ada/b.wcnf': WEIGHTED,
    'scratch/c.wcnf': WEIGHTED,
  });
  vi.stubEnv('HOME', join(top, 'people/ada'));
  const list = async (files) =>
    (await load({ instances: [{ files }] })).instances.map(({ name, family }) => `${name} ${family}`);
  expect(await list(['~/set', join(top, 'scratch')])).toEqual(['~/set/a.wcnf ~/set', 'scratch/c.wcnf scratch']);
  expect(await list('~')).toEqual(['b.wcnf ~', 'set/a.wcnf set']);
});
