import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { examinePaper } from '../../dist/reports/paper/findings.js';
import { loadArchive } from '../../dist/reports/paper/read-archive.js';
import { readGpuFile } from '../../dist/reports/paper/read-gpu-file.js';
import { createFile } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { figureOf, pointsOf, reportOn } from '../helpers/datasets.js';

const FAMILIES = ['cb', 'gt', 'par', 'php'];
const { published, stored } = loadArchive();
const entriesOf = (name) => {
  const { variables, clauses } = published.instances.find((instance) => instance.name === name);
  return variables * clauses;
};

/** The file of a card that gets through so many entries a second. Its real runs are the stored ones, at `runRate`. */
function makeUp(rate, { runRate = rate, cpuRate = 1e8, lastRow = 50, change = () => {} } = {}) {
  const dense = FAMILIES.flatMap((family) =>
    [10, 20, lastRow].map((row) => {
      const instance = `${family}-${row}`;
      return { instance, gpu: rate / entriesOf(instance), cpu: row < 30 ? cpuRate / entriesOf(instance) : undefined };
    }),
  );
  const runs = FAMILIES.map((family) => {
    const instance = `${family}-${lastRow}`;
    const { record } = stored.rows.find((row) => row.instance.name === instance && row.solver === 'torchmsat-authors');
    const [, cost] = [...record.trace, ...(record.laterTrace ?? [])].findLast(
      ([time]) => time <= (59 * runRate) / 2.5e9,
    );
    const steps = Math.min(Math.floor((59 * runRate) / entriesOf(instance)), 6000);
    return { instance, limit: 60, status: 'feasible', cost: Number(cost), steps, startSeconds: 1, foundSeconds: 50 };
  });
  const file = {
    startedAt: '2026-01-01T00:00:00.000Z',
    versions: { harness: '0.1.0', node: 'v20' },
    machine: { cpu: 'A CPU', cores: 2, memoryMb: 1024, system: 'Linux' },
    device: { backend: 'webgpu', name: 'made-up card', isSoftware: false, memoryMb: 80_000 },
    cpuEngine: 'an engine',
    dense,
    runs,
    sparse: [],
    faults: [],
  };
  change(file);
  return createFile('card.json', file);
}

function judge(...args) {
  const { outcome, finding } = examinePaper(readGpuFile(makeUp(...args)), loadArchive(), {}).verdicts()[4];
  return `${outcome}: ${finding}`;
}

test('a fast card and a slow one give opposite verdicts, each under its name', () => {
  expect(judge(2e11)).toMatch(/^reproduced: On webgpu: made-up card, .* 4 of 4 families, .* 4 real runs confirm/);
  expect(judge(2e9)).toMatch(/^not reproduced: On webgpu: made-up card, .* 0 of 4 families/);
});

test("a card must beat this machine's CPU too, where that is faster than the paper's", () => {
  expect(judge(1e10)).toMatch(/^reproduced/);
  expect(judge(1e10, { cpuRate: 1.2e10 })).toMatch(/^not reproduced/);
});

test.for([
  ['runs slower than the rates', { runRate: 4e9 }, /no real run confirms .* CB, GT, PAR and PHP/],
  ['a cost far from its prediction', { change: ({ runs }) => (runs[0].cost *= 2) }, /no real run confirms .* for CB\./],
  ['a crashed run', { change: ({ runs }) => (runs[1].status = 'crashed') }, /no real run confirms .* for GT\./],
  ['a missing run', { change: ({ runs }) => runs.pop() }, /no real run confirms .* for PHP\./],
  ['wrong numbers', { change: ({ faults }) => faults.push('It gives wrong numbers.') }, /wrong numbers/],
  ['software', { change: ({ device }) => (device.isSoftware = true) }, /software adapter, which decides nothing/],
])('with %s, a fast card decides nothing', ([, settings, finding]) => {
  const verdict = judge(2e11, settings);
  expect(verdict).toMatch(/^not tested/);
  expect(verdict).toMatch(finding);
});

test('the figure names the card, and tells real runs from what follows from its rates', () => {
  const report = reportOn(readGpuFile(makeUp((2.5e10 * 60) / 59, { lastRow: 40 })));
  expect(figureOf(report, 'cpu-against-gpu').title).toContain('made-up card');
  const points = pointsOf(report, 'cpu-against-gpu');
  const on = (solver) => points.filter((point) => point.solver === solver);
  expect(['torchmsat-authors', 'inferred', 'torchmsat-authors-gpu'].map((name) => on(name).length)).toEqual([
    480, 476, 4,
  ]);
  // At ten times the CPU's rate, with the second of start-up made good, a minute gives what takes the CPU ten.
  const costOf = (solver, limit) => on(solver).find((one) => one.instance === 'par-36' && one.limit_s === limit).cost;
  expect(costOf('inferred', 60)).toBe(costOf('torchmsat-authors', 600));
});

test('"report" takes the file', async () => {
  const path = makeUp(2e11);
  const { stdout } = await torchmsat(['report', path, '--families', 'php', '--limits', '60', '--out', dirname(path)]);
  expect(stdout).toMatch(/Real runs of the authors' procedure on webgpu: made-up card.*php-50/s);
  expect(existsSync(join(dirname(path), 'report/figures/cpu-against-gpu.svg'))).toBe(true);
});

test.for([
  [(file) => (file.dense[0].gpu = -1), /its field dense.0.gpu is missing or wrong/],
  [(file) => (file.runs[0].instance = 'cb-51'), /names cb-51, which is not one of the paper's/],
  [(file) => delete file.device, /no device could be used/],
])('a file that cannot be used says why (%#)', ([change, message]) => {
  expect(() => readGpuFile(makeUp(2e11, { change }))).toThrow(message);
});
