import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseWholeNumber } from '../../dist/formula/whole-number.js';
import { readFormula } from '../../dist/index.js';
import { createFile, createFolder, torchmsat } from '../helpers/cli.js';
import { WEIGHTED } from '../helpers/experiments.js';
import { SEEDED, toClauses } from '../helpers/formulas.js';
import { needPrograms } from '../helpers/needs.js';

const read = async (content, onWarning) => toClauses(await readFormula(createFile('input', content), { onWarning }));

test('a whole number keeps its exact value in every way of printing a float', () => {
  fc.assert(
    fc.property(fc.maxSafeNat(), (value) => {
      for (const text of [value.toFixed(1), value.toFixed(6), value.toExponential(), `${value}.`])
        expect(parseWholeNumber(text)).toBe(BigInt(value));
      for (const text of [`${value}.5`, `${value}1e-1`, `${value},0`]) expect(parseWholeNumber(text)).toBeUndefined();
    }),
    SEEDED,
  );
});

test.each(['h 1 2 0\n3.0 -1 0\n5.00 -2 0\n', 'p wcnf 2 3 9.0\n9.0 1 2 0\n3.0 -1 0\n0.5e+1 -2 0\n'])(
  'reads %j as the clean file',
  async (text) => {
    expect(await read(text)).toEqual(await read(WEIGHTED));
  },
);

test.each(['', '\n', 'c nothing\n'])('%j has no clause, and gets a warning', async (text) => {
  const warnings = [];
  expect([await read(text, (warning) => warnings.push(warning)), warnings]).toEqual([
    [],
    [expect.stringContaining('is empty')],
  ]);
});

test.for([
  [['--check=sha256'], /SHA-256 check/],
  [['--lzma2=dict=128MiB,mf=hc3'], /dictionary of more than 64 MiB/],
  [['--threads=2', '--delta', '--lzma2'], /filter/],
  [['--format=lzma'], /lzma format/],
])('an archive from xz %j is read, or refused with the true cause', async ([options, cause], context) => {
  needPrograms(context, 'xz');
  const { stdout: packed } = await execa('xz', options, {
    input: WEIGHTED,
    encoding: 'buffer',
    stripFinalNewline: false,
  });
  expect(await read(packed)).toEqual(await read(WEIGHTED));
  await expect(read(packed.subarray(0, -6))).rejects.toThrow(/cut off or damaged/);
  const { stderr } = await torchmsat(['solve', '-'], { input: packed, env: { PATH: createFolder() } });
  expect(stderr).toMatch(cause);
});
