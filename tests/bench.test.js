import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { createFolder, root } from './helpers/cli.js';

test('the quality benchmark scores against the listed cost, and takes the flag that its warning names', async () => {
  // The optimum is 3, so a listed cost of 1 gives (1 + 1) / (1 + 3).
  const folder = createFolder({ 'a.wcnf': 'h 1 0\n3 -1 0\n', 'index.csv': 'file,best_known\na.wcnf,1\n' });
  const bench = join(root, 'dist/bench/main.js');
  const { stdout } = await execa(process.execPath, [bench, 'quality', folder, '--redo-disturbed']);
  expect(stdout).toMatch(/^torchmsat-hybrid +0\.500 +1 +0 +1 +1$/m);
});
