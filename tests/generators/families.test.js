import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { hashClauses } from '../../dist/formula/write.js';
import { provenOptimum } from '../../dist/generators/families.js';
import { generate } from '../../dist/index.js';
import { readCsv, root, startTorchmsat } from '../helpers/cli.js';

const published = readCsv(root, 'results/paper/instances.csv');

test("all 200 instances have the paper's size, and the hash of PySAT's clauses", async () => {
  expect(published).toHaveLength(200);
  for (const { family, index, variables, clauses, optimum, clauses_sha256 } of published) {
    const formula = generate(family, Number(index));
    const found = [formula.variableCount, formula.clauseCount, provenOptimum(family), await hashClauses(formula)];
    expect(found.map(String), `${family} ${index}`).toEqual([variables, clauses, optimum, clauses_sha256]);
  }
});

test('the command prints a header and those same clause lines', async () => {
  const { stdout } = await startTorchmsat(['generate', 'PAR', '30'], { stripFinalNewline: false });
  const { clauses_sha256 } = published.find(({ family, index }) => family === 'par' && index === '30');
  expect(stdout.slice(0, stdout.indexOf('\n'))).toBe('p cnf 1830 108031');
  expect(
    createHash('sha256')
      .update(stdout.slice(stdout.indexOf('\n') + 1))
      .digest('hex'),
  ).toBe(clauses_sha256);
});
