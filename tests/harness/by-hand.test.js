// A solver that works by hand works in an experiment, with a name and a command.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are a shell's variables
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Collector } from '../../dist/harness/run/collector.js';
import { createFolder } from '../helpers/cli.js';
import { createExperiment } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';
import { needLinux, needPrograms } from '../helpers/needs.js';

async function costsOf(solvers, files) {
  const experiment = createExperiment({ solvers }, files);
  await runInProcess(experiment);
  return Object.fromEntries(experiment.records().map(({ solver, trace }) => [solver, trace.at(-1)?.[1]]));
}

const sh = (name, line, ...args) => ({ name, command: ['sh', '-c', line, ...args] });

test('a grid may not take the name of a placeholder that the harness fills in', async () => {
  const solver = { ...sh('grid', 'echo v {proof}'), grid: { proof: ['10'] } };
  await expect(costsOf([solver])).rejects.toThrow('the harness fills in {proof}');
});

test("a shell's variables reach the shell, and an empty value of a grid is no argument", async () => {
  const solvers = [
    sh('variables', 'seed=1; proof=0; instance=$0; test -f "${instance}" && echo v ${seed}${proof}'),
    { ...sh('grid', '[ $# = 1 ] && echo v 10 || echo v 01', '', '{switch}'), grid: { switch: ['', '--on'] } },
  ];
  expect(await costsOf(solvers)).toEqual({ variables: '3', 'grid[switch=]': '3', 'grid[switch=--on]': '5' });
});

test('a solver may write to /dev/stdout and /dev/stderr, and may colour its answer', async (context) => {
  needLinux(context);
  needPrograms(context, 'python3');
  const solvers = [
    sh('devices', 'set -e; echo hello > /dev/stderr; echo v 10 > /dev/stdout'),
    sh('colours', 'printf "\\033[1mo 3\\033[0m\\n\\033[32mv 10\\n"'),
    { name: 'node', command: [process.execPath, '-e', 'console.log("o", 3); console.log("v", 10)'] },
  ];
  expect(await costsOf(solvers)).toEqual({ devices: '3', colours: '3', node: '3' });
});

test('a solver that needs a header is given one, and a crash is not tried again', async () => {
  const solvers = [
    sh('old', 'grep -q "^p wcnf" "$0" && echo v 10 || echo parse error >&2'),
    sh('crashes once', '[ -e tried ] && echo v 10; touch tried; exit 1'),
  ];
  expect(await costsOf(solvers)).toEqual({ old: '3', 'crashes once': undefined });
});

test("the longest TMPDIR that has room for a solver's socket by hand has room here, and holds the files", async (context) => {
  needLinux(context);
  const base = createFolder();
  const temporary = join(base, 'x'.repeat(Math.max(1, 74 - Buffer.byteLength(base))));
  mkdirSync(temporary);
  const listen = 'require("net").createServer().listen(process.env.TMPDIR + "/" + "s".repeat(31), ';
  const report =
    '() => { fs.writeFileSync("seen", fs.realpathSync(process.env.TMPDIR) + "/" + fs.readdirSync(process.env.TMPDIR)); process.exit(); })';
  const experiment = createExperiment({
    solvers: [{ name: 'mine', command: [process.execPath, '-e', listen + report] }],
  });
  vi.stubEnv('TMPDIR', temporary);
  await runInProcess(experiment);
  const seen = readFileSync(join(experiment.folder, 'seen'), 'utf8');
  expect([seen.startsWith(temporary), seen.slice(-32), readdirSync(temporary)]).toEqual([
    true,
    `/${'s'.repeat(31)}`,
    [],
  ]);
});

test.each([
  ['loss=(\\d+)', '\r[#  ] loss=9\r[## ] loss=5\r[###] loss=1', 1],
  ['loss=(\\d+)', 'loss=9\b\b\b\b\b\bloss=\x1b[32m2\x1b[0m\n', 2],
  ['loss (\\S+)', 'loss 0.5\nloss nan\n', undefined],
  ['loss (\\d+\\.\\d+)', 'loss 0.5\nloss -inf\n', undefined],
  ['loss (\\S+) gap', 'loss 0.5 gap 1\nloss 1,200 gap inf\n', 1200],
  ['loss (\\d+)', `loss 9\n${'step 1\n'.repeat(5000)}loss 4\n${'step 1\n'.repeat(30_000)}`, 4],
])('collect gives the last value of %s, or none (%#)', async (loss, output, value) => {
  const collector = new Collector({ loss });
  for (const piece of output.match(/.{1,7}/gs)) collector.addStderr(Buffer.from(piece), 1);
  expect((await collector.read()).statistics.loss).toBe(value);
});

test('collect sees all of standard error, and not only its end', async () => {
  const solver = { ...sh('mine', 'echo loss 7 >&2; seq 3000 >&2; echo v 10'), collect: { loss: 'loss (\\d+)' } };
  const experiment = createExperiment({ solvers: [solver] });
  await runInProcess(experiment);
  expect(experiment.records()).toMatchObject([{ statistics: { loss: 7 } }]);
});
