// A run folder of any released format opens whole, and what people send on holds no secret and no home path.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runKey } from '../../dist/harness/experiment/runs.js';
import { runFilePath } from '../../dist/harness/store/file-names.js';
import { loadContents } from '../../dist/harness/store/folder.js';
import { FORMAT_VERSION } from '../../dist/harness/store/manifest.js';
import { mergeFolders } from '../../dist/harness/store/merge.js';
import { createTextHider, hideHome } from '../../dist/harness/store/privacy.js';
import { replacedFolder } from '../../dist/harness/store/rearrange.js';
import { createFolder, readCsv, readRecords, root, startTorchmsat } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, editFile, outcomesIn, script, WEIGHTED } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, place) => place + 1);
const fixture = (version) => join(root, `tests/fixtures/run-folders/${version}`);

/** The text of all files, and of the data that a page carries. */
function readAll(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const texts = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, 'latin1'));
  const packed = texts.flatMap((text) => text.match(/H4sI[\w+/=]{100,}/g) ?? []);
  expect(packed.length).toBeGreaterThan(0);
  return [...texts, ...packed.map((data) => gunzipSync(Buffer.from(data, 'base64')).toString())].join('\n');
}

test.each(VERSIONS)(
  'a folder of format %i has the costs that its release wrote down, also after a merge',
  async (version) => {
    const costsIn = (folder) => outcomesIn(folder).map((line) => line.replace(/ \S+$/, ''));
    const written = readCsv(fixture(version), 'results.csv').map(({ instance, solver, seed, limit_s, cost }) =>
      [instance, solver, seed, limit_s, cost].join(' '),
    );
    const merged = createFolder();
    await mergeFolders([fixture(version)], merged, () => {});
    expect([costsIn(fixture(version)).sort(), costsIn(merged).sort()]).toEqual([written.sort(), written]);
  },
);

test.each(VERSIONS)('a folder of format %i loses no run and no model to another experiment', async (version) => {
  const experiment = createExperiment({});
  cpSync(fixture(version), experiment.out, { recursive: true });
  await runInProcess(experiment);
  const { replaced } = loadContents(experiment.out);
  for (const old of readRecords(fixture(version)).filter(({ status }) => status === 'feasible')) {
    const record = replaced.find((one) => runKey(one) === runKey(old) && !one.isRetired);
    expect(record.trace).toEqual(old.trace);
    const [before, after] = [fixture(version), replacedFolder(experiment.out, record)].map((folder) =>
      readFileSync(join(folder, runFilePath('models', old)), 'utf8'),
    );
    expect(after).toBe(before);
  }
});

test('a folder of format 4 resumes, where the solver is the build that it names', async () => {
  const mine = { name: 'mine', command: ['sh', 'mine.sh'], env: { SEED: '{seed}' }, models: 'streamed' };
  const experiment = createExperiment({ limits: [0.5, 2], solvers: [mine] }, { 'mine.sh': 'echo v 10' });
  cpSync(fixture(4), experiment.out, { recursive: true });
  // Format 4 hashed a lone script as the first 16 digits of its sha256sum.
  for (const file of ['out/experiment.json', 'out/records.jsonl'])
    editFile(experiment, file, '7fb47f4a755ca85f', 'a90918743af0f23f');
  expect(await runInProcess(experiment, { overrides: { seeds: [1, 2] } })).toMatchObject({ done: 1, toDo: 1 });
  expect(experiment.records().map(({ solver }) => solver)).toEqual(['mine@ff588a', 'mine', 'mine']);
});

test('no value of env, secret argument, inherited secret or home path is stored, and rerun still has them', async () => {
  const body = 'echo c $LICENCE $MODE $1 $MY_TOKEN; echo "$PWD" >&2; [ $LICENCE = K-4711 ] && echo v 10; exit 3';
  const env = { LICENCE: 'K-4711', MODE: 'hush-hush-{seed}' };
  const mine = {
    name: 'mine',
    command: ['sh', 'mine.sh', '--api-key=abcd1234', '--pass', 'two words', 'Bearer 0123456789'],
    env,
  };
  const config = {
    description: 'From https://ann:K-0815@example.org',
    limits: [30],
    instances: [{ files: 'a.wcnf' }],
    solvers: [mine],
  };
  const folder = createFolder({
    'someone/work/c.json': config,
    'someone/work/a.wcnf': WEIGHTED,
    'someone/work/mine.sh': body,
  });
  const out = join(folder, 'out');
  const options = { env: { HOME: join(folder, 'someone'), MY_TOKEN: 'inherited-9999' } };
  await startTorchmsat(['run', join(folder, 'someone/work/c.json'), '--out', out], options);
  expect(outcomesIn(out)).toEqual(['a.wcnf mine 1 30 3 crashed']);
  expect(
    readAll(out).match(/K-4711|K-0815|two words|0123456789"|hush-hush|abcd1234|inherited-9999|someone\/work/g),
  ).toBeNull();
  expect((await startTorchmsat(['rerun', out], options)).stdout).toContain('c K-4711 hush-hush-1 --api-key=abcd1234');
});

test('what a cut leaves of a long secret is hidden, and what a path shares with a secret one is not', () => {
  const token = 'eyJhbGciOiJIUzI1NiJ9.c2VjcmV0LXBheWxvYWQ.dBjftJeZ4CVP';
  const hide = createTextHider({ command: ['mine'], env: { TOKEN: token, LICENSE: '/opt/solvers/mine.lic' } });
  const pieces = [`c ${token.slice(0, 15)}...`, `${token.slice(-20)} failed`, token.slice(9, 40), '/opt/solvers/mine'];
  expect(hide(pieces.join('\n'))).toBe('c <hidden>...\n<hidden> failed\n<hidden>\n/opt/solvers/mine');
});

test('a report of an older folder holds none either, nor does the folder once it has been resumed', async () => {
  const experiment = createExperiment({ solvers: [script('new', 'true')] });
  cpSync(fixture(4), experiment.out, { recursive: true });
  editFile(experiment, 'out/experiment.json', /"\{seed\}"/g, '"LICENCE-4711"');
  editFile(experiment, 'out/experiment.json', /"\/experiment/g, '"/home/someone/work');
  editFile(experiment, 'out/records.jsonl', /\/package/g, '/Users/someone/package');
  writeFileSync(
    join(experiment.out, runFilePath('logs', experiment.records()[1])),
    'c LICENCE-4711 in /home/someone\n',
  );
  const report = join(experiment.folder, 'report');
  await torchmsat(['report', experiment.out, '--out', report]);
  await experiment.run();
  for (const folder of [report, experiment.out]) expect(readAll(folder).match(/LICENCE-4711|\/someone/g)).toBeNull();
});

test.each([
  ['PATH=/bin:/home/ann/bin', 'PATH=/bin:~/bin'],
  ['File "/nfs/home/ann/x.py", line 3', 'File "~/x.py", line 3'],
  ['/root/.cache/x and /rooted/y', '~/.cache/x and /rooted/y'],
  ['sets/home/a.wcnf at https://example.org/home/a', 'sets/home/a.wcnf at https://example.org/home/a'],
])('%s is stored as %s', (text, expected) => {
  expect(hideHome(text)).toBe(expected);
});
