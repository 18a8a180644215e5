import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { listPciCards } from '../../../dist/solvers/paper/gpu/probe/cards.js';
import { WHEELS } from '../../../dist/solvers/paper/gpu/tensor/installation.js';
import {
  createFile,
  createFolder,
  isAlive,
  linesOf,
  readRecords,
  root,
  startTorchmsat,
  until,
} from '../../helpers/cli.js';
import { cudaCard, passSelfTest, standInMachine } from '../../helpers/stand-in-gpu.js';

const TINY = 'p cnf 2 3\n-1 0\n-2 0\n1 2 0\n';
const solve = (env, ...flags) =>
  startTorchmsat(['solve', '-', '--solver', 'torchmsat-gpu', '--steps', '2', ...flags], { input: TINY, env });
const plan = async (env, ...flags) => (await startTorchmsat(['reproduce', '--dry-run', ...flags], { env })).stdout;
/** A card that works, for tests that are not about its self-test. */
const soundCard = (change) => passSelfTest('cuda') + cudaCard(change);
const hasOwnCard = listPciCards().length > 0;

test.skipIf(hasOwnCard)('with no GPU, the plan says why, calmly, and everything else works', async () => {
  const env = standInMachine({ hasCard: false });
  const text = await plan(env);
  expect(text).toContain('Solvers: torchmsat, torchmsat-authors, torchmsat-plus, rc2, fm, lsu');
  expect(text).toMatch(
    /^GPU: none\. No GPU was found\.\n {2}CUDA: .*not installed.*shows none\.\n {2}WebGPU: .*npm install webgpu/m,
  );
  expect((await startTorchmsat(['solve', '-'], { input: TINY, env })).exitCode).toBe(30);
});

test("a missing library and a missing loader are shouted in the plan, in the loader's words, each with its command", async () => {
  const cuda = cudaCard(`tf.backend = () => ({});
    say('W', "Could not load dynamic library 'libcudnn.so.8'; dlerror: libcudnn.so.8: cannot open shared object file; LD_LIBRARY_PATH: /a");`);
  const webgpu = `console.error("Warning: Couldn't load Vulkan: libvulkan.so.1");
    export const create = () => ({ requestAdapter: async () => null });`;
  const [heading, onCuda, onWebGpu] = (await plan(standInMachine({ cuda, webgpu }))).split('\n').slice(-3);
  expect(heading).toMatch(/^WARNING: This machine has a GPU that cannot be used: Stand-in P40.* left out/);
  expect(onCuda).toMatch(/"libcudnn.so.8: cannot open shared object file".*"torchmsat doctor --install-cuda".* GB/);
  expect(onWebGpu).toMatch(/"Couldn't load Vulkan: libvulkan.so.1".*"apt install libvulkan1 libegl1 libxext6"/);
});

test.for([
  [
    'a blocked install script',
    {
      cuda: "throw new Error('The Node.js native addon module (tfjs_binding.node) can not be found at path: /a. \\nPlease run');",
    },
    /can not be found at path: \/a\)\. npm has not run its install script.*--install-cuda/,
  ],
  [
    'a card that the job was not given',
    { cuda: cudaCard("tf.backend = () => ({}); say('E', 'failed call to cuInit: CUDA_ERROR_NO_DEVICE');") },
    /"failed call to cuInit: CUDA_ERROR_NO_DEVICE".*--gres=gpu:1/,
  ],
  [
    'an old libstdc++',
    { webgpu: 'throw new Error("libstdc++.so.6: version `GLIBCXX_3.4.30\' not found");' },
    /GLIBCXX_3.4.30' not found\)\. It needs the libstdc\+\+.*conda install/,
  ],
  [
    'a container with no Vulkan driver',
    { webgpu: 'export const create = () => ({ requestAdapter: async () => null });' },
    /there is no adapter.*NVIDIA_DRIVER_CAPABILITIES=graphics/,
  ],
  [
    "a container that lacks what NVIDIA's driver opens",
    {
      webgpu: `console.error("Warning: loader_scanned_icd_add: Could not get 'vkCreateInstance' via 'vk_icdGetInstanceProcAddr' for ICD libGLX_nvidia.so.0");
        export const create = () => ({ requestAdapter: async () => null });`,
    },
    /libGLX_nvidia.*needs two more libraries: "apt install libegl1 libxext6"/,
  ],
  [
    'a driver that crashes',
    { webgpu: "console.error('double free'); process.kill(process.pid, 'SIGKILL');" },
    /the driver crashed \(SIGKILL\)\. It says: "double free"/,
  ],
  [
    'a device that gives wrong numbers',
    { cuda: cudaCard('const { tanh } = tf; tf.tanh = (x) => tf.mul(tanh(x), 1.01);') },
    /gives wrong numbers \(after 3 sparse steps, its gradient is off/,
  ],
  [
    'a device that gives no numbers',
    { cuda: cudaCard('tf.sqrt = (x) => tf.mul(x, NaN);') },
    /gives wrong numbers .* is off by NaN/,
  ],
])('%s is refused, with its cause', async ([, packages, message]) => {
  const env = { ...standInMachine(packages), NVIDIA_VISIBLE_DEVICES: 'all' };
  const { exitCode, stdout, stderr } = await solve(env, '--device', ...Object.keys(packages));
  expect([exitCode, stdout, stderr]).toEqual([1, '', expect.stringMatching(message)]);
});

test('in Apptainer, the advice is for an image that cannot be changed', async () => {
  const webgpu = `console.error("Warning: Couldn't load Vulkan: libvulkan.so.1");
    export const create = () => ({ requestAdapter: async () => null });`;
  const { stderr } = await solve({ ...standInMachine({ webgpu }), APPTAINER_CONTAINER: 'a.sif' }, '--device', 'webgpu');
  expect(stderr).toMatch(/build an image .*libvulkan1.*"--nv --bind \/usr\/share\/vulkan\/icd.d"/);
});

test('a device that hangs is killed, and auto falls back on the other', async () => {
  const pidFile = createFile('pid', '');
  const webgpu = `import { writeFileSync } from 'node:fs';
    writeFileSync(${JSON.stringify(pidFile)}, String(process.pid));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
  const env = standInMachine({ cuda: soundCard(), webgpu });
  let stdout;
  // On a busy machine, the sound device needs a longer limit too.
  for (const seconds of ['1.5', '15', '60'])
    stdout ||= (await solve({ ...env, TORCHMSAT_GPU_TEST_SECONDS: seconds })).stdout;
  expect(linesOf(stdout, 'c').slice(0, 2)).toEqual([
    'device cuda: Stand-in P40',
    expect.stringMatching(/^not used: WebGPU: the device gave no answer in [\d.]+ s/),
  ]);
  await until(() => !isAlive(Number(readFileSync(pidFile, 'utf8'))), 'the probe has ended');
});

test("solve's time limit holds while a self-test hangs", async () => {
  const env = standInMachine({ cuda: 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);' });
  const { stdout } = await solve({ ...env, TORCHMSAT_GPU_TEST_SECONDS: '1000' }, '--time-limit', '1.5');
  expect(linesOf(stdout, 's')).toEqual(['UNKNOWN']);
});

/** A package webgpu whose adapter has this vendor. Opening a device on it fails, and says that it was tried. */
const adapterOf = (vendor) => `export const create = () => ({ requestAdapter: async () => ({
  info: { vendor: '${vendor}', device: 'stand-in' }, limits: {}, requestDevice: async () => { throw new Error('reached'); },
}) });`;
const TWO_CARDS = { 'nvidia-smi': 'echo "Stand-in P40, 535.1, 40, GPU-aa11"; echo "Stand-in P40, 535.1, 1, GPU-bb22"' };

test.for([
  [{}, /reached/],
  [{ CUDA_VISIBLE_DEVICES: '1,GPU-aa', SLURM_JOB_ID: '7' }, /reached/],
  [
    { CUDA_VISIBLE_DEVICES: '0' },
    /names 1 of 2 cards, and Vulkan might take another\..*--device cuda.*ConstrainDevices/,
  ],
  [{ CUDA_VISIBLE_DEVICES: '1,1,-1,0' }, /names 1 of 2 cards/],
  [{ CUDA_VISIBLE_DEVICES: '' }, /not given to this process, as CUDA_VISIBLE_DEVICES is ""/],
  [{ SLURM_JOB_ID: '7' }, /Slurm gave this job no GPU\. Ask for one with "srun --gres=gpu:1"/],
  [{ CUDA_VISIBLE_DEVICES: '0,1', vendor: 'amd' }, /names another make/],
])(
  'with two cards and %o, WebGPU opens one only if both are ours',
  async ([{ vendor = 'nvidia', ...variables }, message]) => {
    const env = { ...standInMachine({ webgpu: adapterOf(vendor), programs: TWO_CARDS }), ...variables };
    expect((await solve(env, '--device', 'webgpu')).stderr).toMatch(message);
  },
);

test('CUDA takes over where WebGPU might take the wrong card, but not in a job that was given none', async () => {
  const env = standInMachine({ cuda: soundCard(), webgpu: adapterOf('nvidia'), programs: TWO_CARDS });
  const { stdout } = await solve({ ...env, CUDA_VISIBLE_DEVICES: '1' });
  expect(stdout).toMatch(/^c device cuda: Stand-in P40\nc not used: WebGPU: CUDA_VISIBLE_DEVICES names 1 of 2/m);
  expect((await solve({ ...env, SLURM_JOB_ID: '7' })).stderr).toMatch(/CUDA: Slurm gave this job no GPU/);
});

test('auto takes WebGPU without trying CUDA, and the memory of its own card, not of a busy one', async () => {
  const script = `import { chooseDevice } from '${pathToFileURL(join(root, 'dist/solvers/paper/gpu/probe/choose.js'))}';
    console.log(JSON.stringify(await chooseDevice({})));`;
  const programs = { 'nvidia-smi': 'echo "Other, 535.1, 2"; echo "Stand-in, 535.1, 40"; echo "Stand-in, 535.1, 1"' };
  const env = standInMachine({ cuda: passSelfTest('cuda'), webgpu: passSelfTest('webgpu'), programs });
  const { stdout } = await execa(process.execPath, [createFile('choose.mjs', script)], { env });
  expect(JSON.parse(stdout)).toMatchObject({ route: 'webgpu', device: { memoryMb: 40 }, passedOver: [] });
});

test('an experiment names its GPU, tests it once, and takes one device and no spare memory', async () => {
  const log = createFile('opened.txt', '');
  const note = `[process.argv[2].match(/"task":"(\\w+)/)?.[1] ?? 'run', process.env.CUDA_VISIBLE_DEVICES, process.env.TF_FORCE_GPU_ALLOW_GROWTH]`;
  const cuda = cudaCard(`require('fs').appendFileSync(${JSON.stringify(log)}, ${note}.join(' ') + '\\n');`);
  const env = { ...standInMachine({ cuda }), CUDA_VISIBLE_DEVICES: '2,3' };
  const out = createFolder();
  const solvers = [{ solver: 'torchmsat-authors-gpu', options: { steps: 2 } }];
  const config = createFile('gpu.json', { limits: [60], instances: [{ family: 'php', indices: [1, 2] }], solvers });
  const { stderr } = await startTorchmsat(['run', config, '--out', out], { env });
  expect(stderr).toContain('GPU: cuda: Stand-in P40. It has passed its self-test');
  // A busy machine has some runs repeated.
  expect(readFileSync(log, 'utf8')).toMatch(/^test 2 true\n(run 2 true\n){2,}$/);
  const device = { backend: 'cuda', name: 'Stand-in P40', isSoftware: false, driver: '535.1', memoryMb: 40 };
  expect(readRecords(out)).toMatchObject(Array(2).fill({ device, trace: expect.arrayContaining([expect.anything()]) }));
});

test("the authors' procedure is dense where the matrix fits the device, and says where it does not", async () => {
  const env = standInMachine({ cuda: soundCard() });
  const formOf = async (size) => {
    const input = `p cnf ${size} ${size}\n${Array.from({ length: size }, (_, place) => `${-place - 1} 0\n`).join('')}`;
    const { stdout } = await startTorchmsat(['solve', '-', '--solver', 'torchmsat-authors-gpu', '--steps', '2'], {
      input,
      env,
    });
    return linesOf(stdout, 'c').find((line) => line.startsWith('matrix'));
  };
  expect(await Promise.all([2800, 2810].map(formOf))).toEqual([
    'matrix dense',
    expect.stringMatching(/^matrix sparse/),
  ]);
});

test('a GPU that is gone after its self-test is not replaced by the CPU', async () => {
  const cuda = soundCard('tf.backend = () => ({});');
  expect((await solve(standInMachine({ cuda }))).stderr).toMatch(/^error: Stand-in P40 has gone since its self-test/);
});

test('a GPU solver that is asked for by name, and has no device, is recorded as unavailable', async () => {
  const config = createFile('gpu.json', {
    limits: [1],
    instances: [{ family: 'php', indices: [1] }],
    solvers: ['torchmsat-gpu'],
  });
  const out = createFolder();
  const { stderr } = await startTorchmsat(['run', config, '--out', out], { env: standInMachine() });
  expect(stderr).toMatch(/^WARNING: .* Its runs will be "unavailable"$/m);
  expect(readRecords(out)).toMatchObject([{ status: 'unavailable', trace: [] }]);
});

test('the benchmark leaves a file to send, even where no device works', async () => {
  const path = join(createFolder(), 'gpu.json');
  const env = standInMachine({ cuda: "throw new Error('broken');" });
  await execa(process.execPath, [join(root, 'dist/bench/main.js'), 'gpu', '--out', path], { env });
  const { device, faults } = JSON.parse(readFileSync(path, 'utf8'));
  expect([device, faults]).toEqual([undefined, [expect.stringMatching(/cannot be used: Stand-in P40.*broken/)]]);
});

test('the forecast counts GPU runs as taking turns', async () => {
  const flags = '--limits 600 --solvers torchmsat-gpu --jobs 16'.split(' ');
  expect(await plan(standInMachine(), ...flags)).toContain('200 runs to do, taking at most 33.3 hours');
});

test("the bus shows a card that has no driver, and no server's display chip", () => {
  const bus = createFolder({
    'a/vendor': '0x10de\n',
    'a/class': '0x030200\n',
    'b/vendor': '0x1a03\n',
    'b/class': '0x030000\n',
    'c/vendor': '0x8086\n',
    'c/class': '0x020000\n',
  });
  expect(listPciCards(bus)).toEqual([{ vendor: 'NVIDIA', name: 'NVIDIA GPU at a' }]);
});

/** Stand-ins that log their calls, and leave what the real programs would. */
function installers(log, { failsScript = false } = {}) {
  const binding = '"$TORCHMSAT_CACHE/cuda-11/node_modules/@tensorflow/tfjs-node-gpu"';
  const build = `mkdir -p ${binding}/lib/napi-v8 && touch ${binding}/lib/napi-v8/tfjs_binding.node`;
  const libraries = WHEELS.map(({ library }) => `install -D /dev/null "$TMPDIR/target/nvidia/${library}"`).join('\n');
  const programs = {
    npm: `echo "npm $1" >> "$LOG"\n[ "$1" = install ] || { ${failsScript ? 'echo getaddrinfo ENOTFOUND >&2; exit 1' : build}; }`,
    python3: `[ "$2" = venv ] && { install -D "$0" "$3/bin/python"; exit; }\necho "pip $3" >> "$LOG"\n${libraries}`,
  };
  return (machine) => ({ ...standInMachine({ ...machine, programs }), LOG: log });
}

const install = (env) => startTorchmsat(['doctor', '--install-cuda'], { env });
const canInstall = process.platform === 'linux' && process.arch === 'x64';

test.runIf(canInstall && !hasOwnCard)('with no NVIDIA device, nothing is installed', async () => {
  const log = createFile('calls.txt', '');
  const env = installers(log)({ hasCard: false });
  expect(await install(env)).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/no NVIDIA GPU.*--force/) });
  expect([readFileSync(log, 'utf8'), existsSync(join(env.TORCHMSAT_CACHE, 'cuda-11'))]).toEqual(['', false]);
});

test.runIf(canInstall)('nor for a card that is too new for TensorFlow', async () => {
  const env = standInMachine({ programs: { 'nvidia-smi': 'echo 12.0', npm: 'exit 1' } });
  expect((await install(env)).stderr).toMatch(/too new for TensorFlow, so nothing was downloaded/);
});

test.runIf(canInstall)('with one, the size comes first, the self-test last, and nothing is fetched twice', async () => {
  const log = createFile('calls.txt', '');
  const env = installers(log)({ cuda: cudaCard() });
  expect(await install(env)).toMatchObject({
    stderr: expect.stringMatching(/^This puts .* downloads about [\d.]+ GB/),
    stdout: 'cuda: Stand-in P40 has passed its self-test.',
  });
  expect((await install(env)).exitCode).toBe(0);
  expect(readFileSync(log, 'utf8')).toBe('npm install\nnpm run\npip install\n');
  expect(readdirSync(join(env.TORCHMSAT_CACHE, 'cuda-11'))).toEqual(['node_modules', 'nvidia', 'package.json']);
});

test.runIf(canInstall)('a failed download shows its own words, and names the way round', async () => {
  const env = installers(createFile('calls.txt', ''), { failsScript: true })({});
  expect(await install(env)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/ENOTFOUND\nerror: .*TFJS_NODE_CDN_STORAGE/),
  });
});

test("no install of this package brings the binding, and only the project's own brings webgpu or TensorFlow.js", () => {
  const { packages } = JSON.parse(readFileSync(new URL('../../../package-lock.json', import.meta.url), 'utf8'));
  const { dependencies, optionalDependencies, peerDependenciesMeta } = packages[''];
  const installed = Object.keys({ ...dependencies, ...optionalDependencies });
  expect(installed.filter((name) => /webgpu|tensorflow/.test(name))).toEqual([]);
  expect(peerDependenciesMeta).toEqual({ '@tensorflow/tfjs-node-gpu': { optional: true }, webgpu: { optional: true } });
  // What packs a clone's production packages for a GPU machine must take webgpu along.
  expect(packages['node_modules/webgpu'].dev).toBeUndefined();
  expect(Object.keys(packages).filter((path) => /@tensorflow\/tfjs(-node-gpu)?$/.test(path))).toEqual([]);
});
