import { expect, test } from 'vitest';
import { holdAgainstBaseline } from '../../dist/reports/changes/check.js';

/** One for each seed. */
const toResults = (runs) =>
  runs.map((run, seed) => ({ instance: 'a', sha256: 'a', solver: 'mine', seed, limit: 1, isProved: false, ...run }));

test('under a tolerance, an answer more does not make up for a lost proof', () => {
  const baseline = toResults([{ cost: '3', isProved: true }, { cost: null }]);
  const check = (isProved) =>
    holdAgainstBaseline(baseline, toResults([{ cost: '3', isProved }, { cost: '9' }]), { tolerance: 0.1 });
  expect(check(true)).toMatchObject({ passes: true, details: { better: 1 } });
  expect(check(false)).toMatchObject({ passes: false, details: { worse: 1 } });
});
