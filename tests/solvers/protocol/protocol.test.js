import { expect, test } from 'vitest';
import { Judge } from '../../../dist/harness/run/judge.js';
import { createFormula } from '../../../dist/index.js';
import { createFile, linesOf, startTorchmsat } from '../../helpers/cli.js';
import { WEIGHTED } from '../../helpers/experiments.js';

function judge(lines) {
  const result = new Judge(createFormula({ hard: [[1, 2]], soft: [[-1], [-2]] }));
  result.write(Buffer.from(`${lines.join('\n')}\n`), 1);
  result.end(false);
  return result;
}

test.each([
  ...[
    '[12:00:01] ',
    '12:00:01.250 ',
    '[   3.141592] ',
    'Dec 25 12:00:01 ',
    '[Fri Dec 25 12:00:01 UTC 2026] ',
    '1798200001.5 ',
  ],
  ...['2026/12/25 12:00:01 ', '12:00:01 PM | ', '(0.25s) ', '00:01: '],
])("lines that start with %j are read, and a log's own words are not", (stamp) => {
  const { best, claim, fault } = judge(['o what a day', 'o 1', 's OPTIMUM FOUND', 'v 10'].map((line) => stamp + line));
  expect([best.cost, claim, fault]).toEqual([1n, 'OPTIMUM FOUND', undefined]);
});

test('a comment that quotes a stamped line stays a comment', () => {
  expect(judge(['c at 12:00:01 v 00', 'v 10']).best.cost).toBe(1n);
});

test("a lower bound is read and written in the Evaluation's form too", async () => {
  expect(judge(['c LB 12']).lowerBound).toBe('12');
  const comments = linesOf((await startTorchmsat(['solve', createFile('a.wcnf', WEIGHTED)])).stdout, 'c');
  expect(comments).toContain('LB 3');
});
