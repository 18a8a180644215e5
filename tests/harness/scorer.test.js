import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OutputLog } from '../../dist/harness/run/log.js';
import { Scorer } from '../../dist/harness/run/scorer.js';
import { anyClauses, costOf, SEEDED, toFormula } from '../helpers/formulas.js';

test('scoring by the changed variables gives the cost that the clauses give', () => {
  const flips = fc.array(fc.array(fc.nat(11), { maxLength: 4 }), { minLength: 20, maxLength: 40 });
  let scoredByChanges = 0;
  fc.assert(
    fc.property(anyClauses(12), flips, (clauses, rounds) => {
      const scorer = new Scorer(toFormula(clauses, 12));
      let [model, earlier] = [new Uint8Array(12)];
      for (const variables of rounds) {
        model = model.slice();
        for (const variable of variables) model[variable] ^= 1;
        const { cost, violatedHardClause } = scorer.score(model, earlier);
        expect(violatedHardClause === undefined ? cost : undefined).toBe(costOf(clauses, model));
        if (earlier) scoredByChanges++;
        if (violatedHardClause === undefined) earlier = { model, cost };
      }
    }),
    SEEDED,
  );
  expect(scoredByChanges).toBeGreaterThan(1000);
});

test('a log keeps the first and last lines in order, and stays small', () => {
  const log = new OutputLog();
  for (let line = 1; line <= 5000; line++) log.add(`c ${line} ${'x'.repeat(900)}`);
  const lines = String(log).trimEnd().split('\n');
  const numbers = Array.from({ length: 5000 }, (_, place) => String(place + 1));
  expect(lines.map((line) => line.split(' ')[1])).toEqual([...numbers.slice(0, 40), 'lines', ...numbers.slice(-120)]);
  expect(String(log).length).toBeLessThan(33 * 1024);
});
