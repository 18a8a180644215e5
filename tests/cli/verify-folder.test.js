import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFolder, root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

/** It has cost 8 at the first limit, and 3 at the other two. */
async function runImproving() {
  const improving = script('improving', 'echo v 11; sleep 1.2; echo v 10');
  const experiment = createExperiment({ limits: [1, 20, 30], solvers: [improving] });
  await experiment.run();
  return experiment;
}

/** Verifies a copy of the folder with one file changed. */
function verifyAfter(out, file, from, to) {
  const copy = createFolder();
  cpSync(out, copy, { recursive: true });
  const text = readFileSync(join(copy, file), 'utf8');
  expect(text).toMatch(from);
  writeFileSync(join(copy, file), text.replace(from, to));
  return torchmsat(['verify', copy]).then((result) => ({ ...result, copy }));
}

test('a run keeps a model for each limit whose cost differs, and any change to a cost or a model is found', async () => {
  const { out } = await runImproving();
  const models = readdirSync(join(out, 'models')).sort();
  expect(models.map((name) => readFileSync(join(out, 'models', name), 'utf8'))).toEqual(['o 8\nv 11\n', 'o 3\nv 10\n']);
  expect(await torchmsat(['verify', out])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/^3 costs .* 0 mismatched, 0 with no model/),
  });
  const changes = [
    ['records.jsonl', '"3"]', '"2"]', /at 30 s: the record has cost 2, but .* has cost 3/],
    ['records.jsonl', '"8"]', '"7"]', /at 1 s: the record has cost 7, but .* has cost 8/],
    ['records.jsonl', /\[[\d.]+,"3"/, '[0.9,"3"', /at 1 s: the record has cost 3, but .* has cost 8/],
    ['records.jsonl', /\[([\d.]+),"3"/, '[$1,"4"],[25,"3"', /at 20 s: the record has cost 4, but .* is missing/],
    [`models/${models[0]}`, 'v 11', 'v 01', /at 1 s: the record has cost 8, but .* has cost 5/],
    [`models/${models[1]}`, 'v 10', 'v 00', /violates hard clause 1/],
    ['results.csv', ',30,3,', ',30,1,', /results.csv has cost 1, but the record 3/],
    ['results.csv', /improving(,1,30,)/, 'invented$1', /invented .* has cost 3, but there is no such record/],
    ['results.csv', /$/, '"', /results.csv cannot be read/],
  ];
  for (const [file, from, to, message] of changes)
    expect(await verifyAfter(out, file, from, to)).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(message),
    });
  const { copy } = await verifyAfter(out, ...changes[0]);
  expect((await torchmsat(['report', copy])).stdout).toContain(
    '2 cost(s) in the records are not those of their models',
  );
});

test('instances that have moved are counted as unchecked, and found by their clauses where they are said to be', async () => {
  const { folder, out } = await runImproving();
  const elsewhere = createFolder();
  renameSync(join(folder, 'tiny.wcnf'), join(elsewhere, 'tiny.wcnf'));
  writeFileSync(join(folder, 'tiny.wcnf'), '1 1 2 0\n');
  expect((await torchmsat(['verify', out])).stdout).toMatch(
    /^0 costs recomputed.*\nNot checked: 3 costs .* --instances/,
  );
  expect((await torchmsat(['verify', out, '--instances', elsewhere])).stdout).toMatch(/^3 costs recomputed/);
});

test("on the paper's clock, the costs that a run looked ahead to have their models too", async () => {
  const out = createFolder();
  const overrides = { solvers: ['torchmsat-authors'], families: ['cb'], indices: [45] };
  await runInProcess({ config: join(root, 'configs/reference.json'), out }, { overrides });
  expect(readdirSync(join(out, 'models'))).toHaveLength(4);
  expect((await torchmsat(['verify', out])).stdout).toMatch(/^5 costs recomputed .* 0 with no model/);
  rmSync(join(out, 'models'), { recursive: true });
  expect(await torchmsat(['verify', out])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/^0 costs .* 5 with no model/),
  });
});

test('of a stored run, it says which costs can be derived again, and how', async () => {
  const { exitCode, stdout } = await torchmsat(['verify', 'results/reference/paper'], { cwd: root });
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/costs of rc2, fm, lsu, as those depend on the machine/);
  expect(stdout).toContain('torchmsat run configs/reference.json --solvers torchmsat,torchmsat-authors,');
});

test.each([1, 2, 3, 4, 5])('a folder of format %i has its models checked', async (version) => {
  const { exitCode, stdout } = await torchmsat(['verify', join(root, `tests/fixtures/run-folders/${version}`)]);
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/^[1-9]\d* costs recomputed .* 0 mismatched/)]);
});
