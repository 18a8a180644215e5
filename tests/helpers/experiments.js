import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadRunFolder } from '../../dist/harness/store/folder.js';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { createFolder, readCsv, readRecords, startTorchmsat } from './cli.js';
import { torchmsat } from './command.js';

/** Model 10 costs 3, 01 costs 5, 11 costs 8, and 00 violates the hard clause. */
export const WEIGHTED = 'h 1 2 0\n3 -1 0\n5 -2 0\n';

/** A solver that is a shell script. Its arguments are the instance, the seed and the limit. */
export function script(name, body, more = {}) {
  return { name, command: ['sh', '-c', body, 'sh', '{instance}', '{seed}', '{limit}'], models: 'streamed', ...more };
}

export const HONEST = script('honest', 'echo o 3; echo v 10');

export function createExperiment(config, files = {}) {
  const whole = { limits: [30], instances: [{ files: 'tiny.wcnf' }], solvers: [HONEST], ...config };
  const folder = createFolder({ 'tiny.wcnf': WEIGHTED, 'config.json': whole, ...files });
  const out = join(folder, 'out');
  return {
    folder,
    out,
    args: ['run', join(folder, 'config.json'), '--out', out],
    run(args = []) {
      return torchmsat([...this.args, ...args]);
    },
    start(args = [], options = {}) {
      return startTorchmsat([...this.args, ...args], options);
    },
    rows: (from = out) => readCsv(from, 'results.csv'),
    records: () => readRecords(out),
  };
}

/** Setting 01 beats 11 on the tuning side, and is poor on the other. */
export function createStudy(config = {}) {
  const mine = script('mine', 'echo v $MODEL', { env: { MODEL: '{model}' }, grid: { model: ['11', '01'] } });
  return createExperiment(
    {
      instances: [{ files: '*/*.wcnf' }],
      holdOut: ['unseen'],
      solvers: [script('honest', 'echo v 10'), mine],
      ...config,
    },
    { 'seen/a.wcnf': WEIGHTED, 'unseen/b.wcnf': 'h 1 2 0\n1 -1 0\n9 -2 0\n' },
  );
}

/** The columns that do not depend on the clock or the machine. */
export function outcomes(rows) {
  return rows.map(({ instance, solver, seed, limit_s, cost, status }) =>
    [instance, solver, seed, limit_s, cost, status].join(' '),
  );
}

/** The same from a folder's records, for an experiment that has written no report. */
export function outcomesIn(folder) {
  return toDataset(loadRunFolder(folder)).rows.map(({ instance, solver, seed, limit, cost = '', status }) =>
    [instance.name, solver, seed, limit, cost, status].join(' '),
  );
}

export function editFile({ folder }, name, from, to) {
  const path = join(folder, name);
  const text = readFileSync(path, 'utf8');
  const edited = text.replace(from, to);
  if (edited === text) throw new Error(`${name} has no ${from}.`);
  writeFileSync(path, edited);
}
