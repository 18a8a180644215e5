import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { createFolder, main, root } from './helpers/cli.js';

test('a failed install shows why, even under npm run -s', async () => {
  const manifest = { name: 'broken', type: 'module', scripts: { build: 'node scripts/setup.js' } };
  const cwd = createFolder({ 'package.json': manifest, 'package-lock.json': 'not JSON' });
  cpSync(join(root, 'scripts'), join(cwd, 'scripts'), { recursive: true });
  const { exitCode, stderr } = await execa('npm', ['run', '-s', 'build'], { cwd, reject: false });
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/npm (error|ERR!).*Installing packages failed/s)]);
});

test('solve needs no ESM loader, collator, threads or zlib for a small formula', async () => {
  const spy = `Intl.Collator = undefined;
    process.on('exit', () => require('node:fs').writeSync(2, process.moduleLoadList.join('\\n')));`;
  const cwd = createFolder({ 'spy.cjs': spy, 'two.wcnf': '3 1 0\n2 -1 0\n' });
  const args = ['--require', './spy.cjs', main, 'solve', 'two.wcnf'];
  const { exitCode, stderr } = await execa(process.execPath, args, { cwd, reject: false });
  const loaded = stderr.match(/^NativeModule (stream|zlib|worker_threads|.*esm\/module_job)$/gm);
  expect([exitCode, loaded]).toEqual([30, ['NativeModule stream']]);
});

test.each([
  ['this Node takes the compiled code of solve', [], 'solve two.wcnf', 'false'],
  ['it takes that of the other commands', [], 'verify two.wcnf answer.txt', 'false'],
  ['a Node with other flags rejects it', ['--no-opt'], 'solve two.wcnf', 'true'],
])('%s, and answers', async (_, flags, command, isRejected) => {
  const spy = `const vm = require('node:vm');
    vm.Script = class extends vm.Script { constructor(...args) { super(...args); console.error(String(this.cachedDataRejected)); } };`;
  const cwd = createFolder({ 'spy.cjs': spy, 'two.wcnf': '3 1 0\n2 -1 0\n', 'answer.txt': 'o 2\nv 1\n' });
  const args = [...flags, '--require', './spy.cjs', main, ...command.split(' ')];
  const { stdout, stderr } = await execa(process.execPath, args, { cwd, reject: false });
  expect([stderr, stdout]).toEqual([isRejected, expect.stringMatching(/^o 2$|cost 2\b/m)]);
});
