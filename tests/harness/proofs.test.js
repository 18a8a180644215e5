// Proofs from real processes, checked by the real VeriPB.
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, test } from 'vitest';
import { findProgram } from '../../dist/harness/process/programs.js';
import { createFolder, readRecords, startTorchmsat } from '../helpers/cli.js';
import { createExperiment, WEIGHTED } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';
import { needLinux, needVeripb } from '../helpers/needs.js';
import { OPTIMUM, prover, SOUND, toProof } from '../helpers/proofs.js';

const FALSE_OPTIMUM = 'echo o 5; echo s OPTIMUM FOUND; echo v 01';
const FORGED = toProof('soli ~x1 x2;\nrup >= 1;', 'BOUNDS 5 5');
const GAP = toProof('soli x1 ~x2;', 'BOUNDS 0 3');

/** The records alone, with no report to wait for. */
async function runQuietly(experiment) {
  await runInProcess(experiment);
  return readRecords(experiment.out);
}

function withoutVeripb() {
  const folders = process.env.PATH.split(delimiter).filter((folder) => !findProgram(join(folder, 'veripb')));
  return { env: { PATH: folders.join(delimiter) } };
}

beforeEach((context) => needVeripb(context));

describe('a run', () => {
  const CASES = {
    'a sound proof': [prover('p', SOUND), 'verified'],
    'a path in env': [
      {
        name: 'p',
        command: ['sh', '-c', `printf %s "$TEXT" > "$TO"; ${OPTIMUM}`],
        env: { TEXT: SOUND, TO: '{proof}' },
      },
      'verified',
    ],
    'a suffix added to the path': [prover('p', SOUND, `mv "$1" "$1.proof"; echo > "$1.opb"; ${OPTIMUM}`), 'verified'],
    'an input with a header': [prover('p', SOUND, OPTIMUM, { format: 'wcnf-old' }), 'verified'],
    'a forged proof': [prover('p', FORGED, FALSE_OPTIMUM), 'rejected', /line 3.*not implied/],
    'an assumption': [prover('p', FORGED.replace('rup', 'a'), FALSE_OPTIMUM), 'rejected', /assumptions/],
    'no conclusion': [prover('p', toProof('', 'NONE')), 'rejected', /no bounds/],
    'a proof with no last line': [prover('p', SOUND.replace(/end .*/, '')), 'rejected', /end of file/],
    'a gap, with a claim of the optimum': [prover('p', GAP), 'rejected', /claims the optimum 3/],
    'a gap, with a higher bound claimed': [prover('p', GAP, 'echo c LB 2; echo v 10'), 'rejected', /lower bound 2/],
    'a gap, with a claim of no model': [prover('p', GAP, 'echo s UNSATISFIABLE'), 'rejected', /UNSATISFIABLE/],
    'a proof of another cost': [prover('p', SOUND, FALSE_OPTIMUM), 'rejected', /cost 3, but .* costs 5/],
    'an input changed to fit the proof': [
      prover('p', FORGED, `echo 'h -1 0' >> "$0"; ${FALSE_OPTIMUM}`),
      'rejected',
      /not implied/,
    ],
    'an invalid answer': [prover('p', SOUND, 'echo o 3; echo v 01'), 'not-checked', /invalid/],
    'no proof': [prover('p', SOUND, `rm "$1"; ${OPTIMUM}`), 'not-checked', /wrote none/],
    'an empty proof': [prover('p', ''), 'not-checked', /empty/],
    'a link': [prover('p', SOUND, `mv "$1" "$1.x"; ln -s "$1.x" "$1"; ${OPTIMUM}`), 'not-checked', /link/],
    'a pipe': [prover('p', SOUND, `rm "$1"; mkfifo "$1"; ${OPTIMUM}`), 'not-checked', /pipe/],
    'a huge proof': [prover('p', SOUND, `truncate -s 5G "$1"; ${OPTIMUM}`), 'not-checked', /size limit of 4096/],
  };

  let records;

  test.for(Object.entries(CASES))('with %s', async ([name, [, verdict, detail]]) => {
    const solvers = Object.entries(CASES).map(([name, [solver]]) => ({ ...solver, name }));
    records ??= await runQuietly(createExperiment({ solvers }));
    const { proof, status } = records.find(({ solver }) => solver === name);
    expect(proof.verdict).toBe(verdict);
    expect(status === 'optimal').toBe(verdict === 'verified');
    if (detail) expect(proof.detail).toMatch(detail);
  });

  test('is not blamed for a proof that its limit cut off', async () => {
    const solvers = [prover('p', SOUND.slice(0, 50), 'echo v 10; sleep 30')];
    const [{ proof }] = await runQuietly(createExperiment({ solvers, limits: [0.3] }));
    expect(proof).toMatchObject({ verdict: 'not-checked', detail: expect.stringContaining('was stopped') });
  });

  test('keeps its answer, while a proof that outgrows its limit is emptied', async () => {
    const solvers = [
      prover('p', SOUND, `head -c 2000000 /dev/zero >> "$1"; while [ -s "$1" ]; do sleep 0.05; done; ${OPTIMUM}`),
    ];
    const [record] = await runQuietly(createExperiment({ solvers, proofLimits: { sizeMb: 1 } }));
    expect(record).toMatchObject({ trace: [[expect.any(Number), '3']], proof: { exceeded: { sizeMb: 1 } } });
  });

  test('is done again once the limit that its check passed is raised', async () => {
    // A short proof may be verified before the signal to stop arrives.
    const lengthen = `{ head -n 1 "$1"; yes 'pol 1;' | head -n 200000; tail -n +2 "$1"; } > long; mv long "$1"`;
    const solvers = [prover('p', SOUND, `${lengthen}; ${OPTIMUM}`)];
    const create = (seconds) => createExperiment({ solvers, proofLimits: { seconds } });
    const first = create(1e-6);
    const before = await runQuietly(first);
    expect(before[0].proof).toMatchObject({ verdict: 'not-checked', exceeded: { seconds: 1e-6 } });
    expect(await runQuietly(first)).toEqual(before);
    expect((await runQuietly({ ...create(60), out: first.out }))[0].proof.verdict).toBe('verified');
  });

  test('of the hybrid has a proof if its options ask, past a known optimum and on irregular clauses', async () => {
    const solvers = [{ solver: 'torchmsat-hybrid', grid: { proof: [true, false] } }];
    const instances = [{ family: 'php', indices: [3] }, { files: '*.wcnf' }];
    const files = { 'tiny.wcnf': `0 1 2 0\n4 1 -1 0\n2 2 2 0\n${WEIGHTED}`, 'none.wcnf': 'h 1 0\nh -1 0\n1 2 0\n' };
    const records = await runQuietly(createExperiment({ solvers, instances }, files));
    const bounds = (isAsked) =>
      Object.fromEntries(
        records.flatMap(({ solver, instance, proof }) =>
          solver.includes(isAsked) ? [[instance, proof?.lowerBound]] : [],
        ),
      );
    expect(bounds(true)).toEqual({ 'php-3': '1', 'tiny.wcnf': '5', 'none.wcnf': 'INF' });
    expect(Object.values(bounds(false))).toEqual(Array(3).fill(undefined));
  });
});

test("the checker runs on its run's core, and under a memory limit of its own", async (context) => {
  needLinux(context);
  const noteCores = 'grep Cpus_allowed_list /proc/self/status >> "$NOTES"';
  const greedy = `exec "${process.execPath}" -e 'globalThis.held = Buffer.alloc(2e8, 1); setTimeout(() => {}, 60000)'`;
  const experiment = createExperiment(
    { solvers: [prover('p', SOUND, `${noteCores}; ${OPTIMUM}`)], proofLimits: { memoryMb: 100 } },
    { 'bin/veripb': `#!/bin/sh\n[ "$1" = --version ] && exec echo veripb 3.0.2\n${noteCores}\n${greedy}\n` },
  );
  chmodSync(join(experiment.folder, 'bin/veripb'), 0o755);
  const env = {
    PATH: join(experiment.folder, 'bin') + delimiter + process.env.PATH,
    NOTES: join(experiment.folder, 'notes'),
  };
  await experiment.start(['--jobs', '1'], { env });
  const [{ core, proof }] = experiment.records();
  expect(readFileSync(env.NOTES, 'utf8')).toBe(`Cpus_allowed_list:\t${core}\n`.repeat(2));
  expect(proof).toMatchObject({ verdict: 'not-checked', exceeded: { memoryMb: 100 } });
});

test('without VeriPB the plan warns, and once it is there the same command checks the proofs, as rerun does', async () => {
  const experiment = createExperiment({ solvers: [prover('mine', SOUND)] });
  const { stdout, stderr } = await experiment.start([], withoutVeripb());
  expect(stderr).toMatch(/the proofs of mine go unchecked.*cargo install veripb/);
  expect(stdout).toContain('has certified the optimum of none of the instances. 1 proof was not checked.');
  expect(experiment.rows()).toMatchObject([{ cost: '3', certified: '', proof_verdict: 'not-checked' }]);
  const { answer, certificates } = JSON.parse((await experiment.run(['--json'])).stdout);
  expect(answer).toMatch(/^VeriPB 3\S+ has certified the optimum of the one instance\.$/);
  expect(certificates).toMatchObject([{ solver: 'mine', runs: 1, certified: 1, not_checked: 0 }]);
  expect(experiment.rows()).toMatchObject([{ status: 'optimal', certified: 'yes', proof_lower_bound: '3' }]);
  expect(readdirSync(experiment.out, { recursive: true }).filter((name) => name.endsWith('.pbp'))).toEqual([]);
  expect((await startTorchmsat(['rerun', experiment.out])).stderr).toMatch(/Now: .*proof verified: the optimum is 3/);
});

describe('verify --proof', () => {
  const verify = (files, args = [], options = {}) => {
    const cwd = createFolder({ formula: WEIGHTED, answer: 'o 3\ns OPTIMUM FOUND\nv 10\n', proof: SOUND, ...files });
    return startTorchmsat(['verify', 'formula', 'answer', '--proof', ...(args.length > 0 ? args : ['proof'])], {
      cwd,
      ...options,
    });
  };

  test('takes a packed formula with a header, and a packed proof from a pipe', async () => {
    const formula = gzipSync('p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n');
    expect(await verify({ formula }, ['-'], { input: gzipSync(SOUND) })).toMatchObject({
      exitCode: 0,
      stdout: 'valid: cost 3 (the certified optimum)\nproof verified: the optimum is 3',
    });
  });

  test('certifies unsatisfiability', async () => {
    const files = {
      formula: 'h 1 0\nh -1 0\n',
      answer: 's UNSATISFIABLE\n',
      proof: toProof('rup >= 1;', 'BOUNDS INF INF'),
    };
    expect(await verify(files)).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/^valid: unsatisfiable/) });
  });

  test('fails a valid model whose proof is rejected or goes unchecked', async () => {
    expect(await verify({ proof: GAP })).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('rejected') });
    expect(await verify({}, [], withoutVeripb())).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('cargo'),
    });
  });

  test('names a proof that is not there', async () => {
    expect(await verify({}, ['lost'])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('lost: no such file'),
    });
  });
});
