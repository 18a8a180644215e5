import { expect, test } from 'vitest';
import { loadArchive } from '../../dist/reports/paper/read-archive.js';
import { listTables } from '../../dist/reports/report.js';
import { readCsv, root } from '../helpers/cli.js';
import { createDataset, reportOn, textsOf } from '../helpers/datasets.js';

function cellOf(report, id, group, limit, solver) {
  const cells = report.table(id).rows.flat();
  return cells.find(({ runs }) => runs?.group === group && runs.limit === limit && runs.solver === solver);
}

test("the paper's raw costs give every cell of its table to within 1, as mean cost", () => {
  const report = reportOn(loadArchive().published);
  const printed = readCsv(root, 'results/paper/table1.csv');
  expect(printed).toHaveLength(36);
  for (const { family, solver, limit_s, printed: value } of printed) {
    expect(
      Math.abs(cellOf(report, 'mean-cost', family.toUpperCase(), Number(limit_s), solver).value - value),
    ).toBeLessThanOrEqual(1);
  }
  expect(cellOf(report, 'regret-lsu', 'CB', 60, 'torchmsat').text).toBe('1975.9');
  expect(report.verdicts().map(({ outcome, lack }) => [outcome, lack])).toEqual([
    ['not tested', undefined],
    ...Array(3).fill(['reproduced', undefined]),
    ['not tested', undefined],
  ]);
});

test('regret comes three ways, with the spread, and nothing is filled in', () => {
  const report = reportOn(
    createDataset([
      ['cb-1', 'torchmsat', 1, [10, 4]],
      ['cb-1', 'torchmsat', 2, [20, 8]],
      ['cb-1', 'lsu', 1, [null, 2]],
      ['cb-1', 'lsu', 2, [2, 2]],
      ['cb-1', 'fm', 1, [null, 3]],
      ['cb-1', 'rc2', 1, [], { status: 'unavailable' }],
    ]),
  );
  const text = (id, limit, solver) => cellOf(report, id, 'CB', limit, solver)?.text;
  expect(['mean-cost', 'regret-optimum', 'regret-lsu'].map((id) => text(id, 2, 'torchmsat'))).toEqual([
    '6.0 ± 2.8',
    '5.0 ± 2.8',
    '4.0 ± 2.8',
  ]);
  expect([text('mean-cost', 1, 'lsu'), text('mean-cost', 2, 'fm'), text('mean-cost', 2, 'rc2')]).toEqual([
    '51.0 ± 69.3',
    '3.0*',
    undefined,
  ]);
});

test('an unfinished table sets side by side only means over the same instances', () => {
  const report = reportOn(
    createDataset([
      ['cb-1', 'torchmsat', 1, [10, 4]],
      ['cb-2', 'torchmsat', 1, [20, 8]],
      ['cb-1', 'lsu', 1, [3, 2]],
    ]),
  );
  const lines = (id) => textsOf(report.table(id)).flatMap((cells) => (cells[1] === '2 s' ? cells.join(' | ') : []));
  expect(lines('mean-cost')).toEqual(['CB | 2 s | 2 | 6.0 | n/a', 'CB | 2 s | 1 of 2 | 4.0 | 2.0']);
  expect(lines('score')).toEqual(['Algorithm 1 | 2 s | 0.400 | 1 | 1 | 0', 'LSU | 2 s | 0.667 | 1 | 1 | 0']);
});

test('the anytime score counts no answer as 0, against the best cost found where none is given', () => {
  const report = reportOn(
    createDataset([
      ['a', 'lsu', 1, [null, 3]],
      ['a', 'rc2', 1, [7, 1]],
    ]),
  );
  expect(listTables(report).map(({ id }) => id)).toEqual(['ranking', 'pairs', 'score', 'raw-costs', 'instances']);
  expect(report.table('score').rows.map((cells) => cells[2].value)).toEqual([0, 0.5, 0.25, 1]);
});

test('a second seed on one instance gives that instance no more weight, and the mean no spread', () => {
  const report = reportOn(
    createDataset([
      ['cb-1', 'lsu', 1, [10]],
      ['cb-1', 'lsu', 2, [20]],
      ['cb-2', 'lsu', 1, [45]],
    ]),
  );
  expect(cellOf(report, 'mean-cost', 'CB', 2, 'lsu').text).toBe('30.0*');
});

test('instances with the same clauses count once, and are named', () => {
  const dataset = createDataset(
    ['a', 'a.gz', 'b'].flatMap((name) => [
      [name, 'rc2', 1, [3]],
      [name, 'fm', 1, [9]],
    ]),
  );
  for (const instance of dataset.instances) instance.sha256 = instance.name[0];
  const { table, warnings } = reportOn(dataset);
  expect([textsOf(table('pairs'))[0][2], textsOf(table('score'))[0][3], table('raw-costs').rows.length]).toEqual([
    '2',
    '2',
    6,
  ]);
  expect(warnings).toEqual([expect.stringContaining('a = a.gz')]);
});
