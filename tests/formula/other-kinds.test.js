import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { createFormula, readFormula } from '../../dist/index.js';
import { createFile, createFolder } from '../helpers/cli.js';
import { needPrograms } from '../helpers/needs.js';

test.for([
  ['version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer; "git lfs pull"/],
  ['\n<!DOCTYPE html>\n<html>', /a web page; download/],
  ['404: Not Found', /a server's error message/],
  ['\x7fELF', /got a program/],
])('%j is called what it is', ([text, cause]) =>
  expect(readFormula(createFile('a.wcnf.xz', text))).rejects.toThrow(cause),
);

test('so is a tar archive, packed or not', async (context) => {
  needPrograms(context, 'tar');
  const cwd = createFolder({ a: '1 1 0\n' });
  for (const flags of ['-cf', '-czf']) {
    await execa('tar', [flags, 'set', 'a'], { cwd });
    await expect(readFormula(join(cwd, 'set'))).rejects.toThrow(/got a tar archive; unpack it/);
  }
});

test('a mistyped key is named, with its clause', () => {
  expect(() => createFormula({ soft: [[1], { literals: [2], weigth: 50 }] })).toThrow(
    /^soft\[1\]: .* got the keys literals, weigth/,
  );
});
