// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are a shell's variables
// A solver's build is all the code that its command leads to, and nothing that it writes.
import { createHash } from 'node:crypto';
import { appendFileSync, chmodSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { execa } from 'execa';
import { expect, test, vi } from 'vitest';
import { Build } from '../../dist/harness/launch/build.js';
import { launchCommand } from '../../dist/harness/launch/user-command.js';
import { findProgram } from '../../dist/harness/process/programs.js';
import { createFolder } from '../helpers/cli.js';
import { needLinux, needPrograms } from '../helpers/needs.js';

const PROGRAM = '#!/bin/sh\necho v 10\n';
const BYSTANDERS = {
  other: PROGRAM,
  'other.py': '',
  'a.wcnf': '1 1 0\n',
  'run.log': 'old',
  'other.pt': 'old',
  'config.json': { instances: [], solvers: [] },
};

function createSolver(files) {
  const folder = realpathSync(createFolder({ ...BYSTANDERS, ...files }));
  for (const [name, text] of Object.entries({ ...BYSTANDERS, ...files }))
    if (String(text).startsWith('#!')) chmodSync(join(folder, name), 0o755);
  return folder;
}

async function takeBuild(folder, command, more = {}) {
  return Build.take(await launchCommand({ name: 'mine', command, ...more }, folder));
}

async function listFiles(folder, command, more) {
  const { files } = await takeBuild(folder, command, more);
  return files.map((file) => relative(folder, file)).sort();
}

test.for([
  [
    'a script',
    ['sh', 'run.sh'],
    { 'run.sh': 'set -e # it\'s ./other no more\nexec ./solver "$1" 2>> run.log', solver: PROGRAM },
  ],
  [
    'nested scripts',
    ['./a.sh'],
    {
      'a.sh': '#!/bin/bash\n. lib/b.sh',
      'lib/b.sh': 'if true; then bash -e c; fi',
      c: 'nice ./solver',
      solver: PROGRAM,
    },
  ],
  ['a line for the shell', ['sh', '-c', 'cat "$0" | ./solver > run.log'], { solver: PROGRAM }],
  ['dirname', ['sh', 'x/run.sh'], { 'x/run.sh': '"$(dirname "$0")/solver" "$@"', 'x/solver': PROGRAM }],
  [
    'a variable',
    ['x/run'],
    {
      'x/run': '#!/bin/bash\nD="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"\nS=${S:-$D/../y/s}\n"$S"',
      'y/s': PROGRAM,
    },
  ],
  ['backquotes', ['sh', 'x/run.sh'], { 'x/run.sh': 'cd `dirname $0`\n./s; ${0%/*}/t', 'x/s': PROGRAM, 'x/t': PROGRAM }],
  ['cd', ['sh', '-c', '(cd x && ./other); ./s'], { 'x/other': PROGRAM, s: PROGRAM }],
  [
    'launchers and the PATH',
    ['env', 'PATH=bin:/usr/bin', 'timeout', '60', 'taskset', '-c', '0', 'mine'],
    { 'bin/mine': PROGRAM },
  ],
  [
    'a here-document',
    ['sh', 'run.sh'],
    { 'run.sh': 'cat <<E\n./other\nE\npython3 - "$1" <<\'E\'\nimport helper\nE\n', 'helper.py': '' },
  ],
  [
    'parameters',
    ['./solver', '--config=p.json', 'table.txt', '--log', 'run.log', '--dest', 'other.pt', 'a.wcnf', 'config.json'],
    { solver: PROGRAM, 'p.json': '{}', 'table.txt': '1' },
  ],
  [
    'imports of Python',
    ['python3', 'src/x.py'],
    {
      'src/x.py': 'import os, json\ndef f():\n  from pkg import a',
      'src/pkg/__init__.py': '',
      'src/pkg/a.py': 'from .deep.b import c',
      'src/pkg/deep/b.py': 'from .. import d',
      'src/pkg/d.py': '',
    },
  ],
  ['python3 -m', ['python3', '-um', 'pkg'], { 'pkg/__main__.py': 'import helper', 'helper.py': '' }],
  ['PYTHONPATH', ['sh', '-c', 'PYTHONPATH=lib python3 -c "import helper"'], { 'lib/helper.py': '' }],
  [
    'sys.path',
    ['python3', 'x/x.py'],
    { 'x/x.py': 'import sys\nsys.path.insert(0, str(HERE.parent / "lib"))\nimport helper', 'lib/helper.py': '' },
  ],
  [
    'what Python starts and opens',
    ['python3', 'x.py'],
    {
      'x.py': 'run([join(here, "build", "s")]); open("weights.npz"); open("run.log", "a")',
      'build/s': PROGRAM,
      'weights.npz': '1',
    },
  ],
  ['a program for awk', ['sh', 'run.sh'], { 'run.sh': 'awk -f x.awk', 'x.awk': '' }],
  [
    'what a script reads and copies',
    ['sh', 'run.sh'],
    { 'run.sh': 'read a < table.txt; cp solver other; rm other.py', 'table.txt': '1', solver: PROGRAM },
  ],
  ['a file with any name', ['python3', 'x.py'], { 'x.py': 'load(open("net.json"))', 'net.json': '1' }],
  ['the folder of a model', ['./solver', '--model', 'net', '--work', '.'], { solver: PROGRAM, 'net/layer0': '1' }],
  [
    'imports of Node',
    ['node', 'x.mjs'],
    { 'x.mjs': "import fs from 'node:fs';\nimport a from './lib/a.cjs';", 'lib/a.cjs': "require('../b')", 'b.js': '' },
  ],
])('the build reaches through %s', async ([, command, files], context) => {
  needPrograms(context, 'python3', 'bash', 'timeout', 'taskset');
  expect(await listFiles(createSolver(files), command)).toEqual(Object.keys(files).sort());
});

test("a program is looked for on its solver's own PATH", async () => {
  const folder = createSolver({ 'bin/mine': PROGRAM });
  expect(await listFiles(folder, ['mine'], { env: { PATH: 'bin' } })).toEqual(['bin/mine']);
});

test('the build has an editable install, and no library that pip has installed', async (context) => {
  needPrograms(context, 'python3');
  const folder = createSolver({ 'x.py': 'import mine, library', 'src/mine.py': '' });
  await execa('python3', ['-m', 'venv', '--without-pip', 'venv'], { cwd: folder });
  const { stdout: site } = await execa(join(folder, 'venv/bin/python'), [
    '-c',
    'import site; print(site.getsitepackages()[0])',
  ]);
  writeFileSync(join(site, 'mine.pth'), join(folder, 'src'));
  writeFileSync(join(site, 'library.py'), '');
  expect(await listFiles(folder, ['sh', '-c', '. venv/bin/activate; python x.py'])).toEqual(['src/mine.py', 'x.py']);
});

test("the build has a shared library of the user's own, and none of the system's", async (context) => {
  needLinux(context);
  needPrograms(context, 'cc', 'ldd');
  const folder = createSolver({ 'f.c': 'int f() { return 0; }', 'main.c': 'int f(); int main() { return f(); }' });
  await execa('sh', ['-c', 'cc -shared -fPIC f.c -o libf.so && cc main.c -L. -lf -o solver'], { cwd: folder });
  expect(await listFiles(folder, ['./solver'], { env: { LD_LIBRARY_PATH: '.' } })).toEqual(['libf.so', 'solver']);
});

test('the build has the classes and jars that Java loads', async (context) => {
  needPrograms(context, 'javac', 'jar');
  const source = 'package p; class Main { Helper helper; } class Helper {} class Unused {}';
  const folder = createSolver({ 'Main.java': source, manifest: 'Class-Path: lib/a.jar\n', 'lib/a.jar': '' });
  await execa('sh', ['-c', 'javac -d classes Main.java && jar cfm app.jar manifest'], { cwd: folder });
  expect(await listFiles(folder, ['java', '-cp', 'classes:lib/*', 'p.Main'])).toEqual([
    'classes/p/Helper.class',
    'classes/p/Main.class',
    'lib/a.jar',
  ]);
  expect(await listFiles(folder, ['java', '-jar', 'app.jar'])).toEqual(['app.jar', 'lib/a.jar']);
});

test('a lone program or script has the hash of its bytes, wherever it lies', async () => {
  const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex').slice(0, 16);
  const script = 'sleep 1; date >> starts; wc -l < starts | /bin/cat';
  const folder = createSolver({ 'mine.sh': script, starts: '1' });
  expect((await takeBuild(folder, ['sh', 'mine.sh'])).hash).toBe(hashOf(script));
  expect((await takeBuild(folder, ['ls', '-l'])).hash).toBe(hashOf(readFileSync(findProgram('ls'))));
  const files = { 'run.sh': './solver table.txt', solver: PROGRAM, 'table.txt': '1' };
  const here = await takeBuild(createSolver(files), ['sh', 'run.sh']);
  expect((await takeBuild(createSolver(files), ['sh', 'run.sh'])).hash).toBe(here.hash);
});

test('an argument that the solver writes to leaves its build as it is, and one that the user edits does not', async () => {
  vi.stubEnv('TORCHMSAT_CACHE', createFolder());
  const folder = createSolver({ 'x.py': 'save("weights.npy")', 'old.txt': '1', 'table.txt': '1', 'params.txt': '1' });
  const take = () => takeBuild(folder, ['python3', 'x.py', 'old.txt', 'new.pt', 'table.txt', 'params.txt']);
  const first = await take();
  for (const name of ['old.txt', 'new.pt', 'weights.npy']) appendFileSync(join(folder, name), '2');
  expect(await first.findChange()).toBeUndefined();
  expect((await take()).hash).toBe(first.hash);
  appendFileSync(join(folder, 'table.txt'), '2');
  const second = await take();
  expect(second.hash).not.toBe(first.hash);
  appendFileSync(join(folder, 'params.txt'), '2');
  expect(await second.findChange()).toBe(join(folder, 'params.txt'));
});
