// Stand-ins for a machine with a GPU. The two devices do real work, on WebAssembly and SwiftShader, and claim to be cards.
import { chmodSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { createFolder } from './cli.js';

const BINDING = 'cuda-11/node_modules/@tensorflow/tfjs-node-gpu/dist/index.js';
const locate = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));

/** The source of a binding. `change` runs with `tf` at hand, and `say` writes a line of TensorFlow's log. */
export function cudaCard(change = '') {
  return `const tf = { ...require(${locate('@tensorflow/tfjs-core')}) };
    require(${locate('@tensorflow/tfjs-backend-wasm')});
    const say = (level, text) =>
      'IWEF'.indexOf(level) >= process.env.TF_CPP_MIN_LOG_LEVEL && console.error(\`2026-01-01 12:00:00.1: \${level} tensorflow/file.cc:1] \${text}\`);
    const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    tf.env().set('PROD', true);
    tf.backend = () => ({ isUsingGpuDevice: true });
    say('I', 'Created device /job:localhost/replica:0/task:0/device:GPU:0 with 40 MB memory:  -> device: 0, name: Stand-in P40, pci bus id: 0');
    ${change}
    module.exports = tf;`;
}

/** The source of the package webgpu. `change` runs with the opened `device` at hand. */
export function webGpuCard(change = '') {
  return `import { create as createReal } from 'webgpu';
    export function create(flags) {
      const gpu = createReal(flags);
      return { gpu, async requestAdapter(options) {
        const adapter = await gpu.requestAdapter(options);
        return adapter && { info: { vendor: 'nvidia', device: 'stand-in' }, limits: adapter.limits, async requestDevice(wanted) {
          const device = await adapter.requestDevice(wanted);
          ${change}
          return device;
        } };
      } };
    }`;
}

/** Goes before a package's source, and answers a self-test at once. A real one takes seconds on software. */
export function passSelfTest(backend) {
  const device = { backend, name: backend === 'cuda' ? 'Stand-in P40' : 'nvidia stand-in', isSoftware: false };
  return `if (process.argv[2].includes('"task":"test"')) {
    console.log(${JSON.stringify(JSON.stringify({ device, value: 0 }))});
    process.exit(0);
  }\n`;
}

/** The environment of a machine with these packages, and no others. `programs` are shell scripts that come first on its PATH. */
export function standInMachine({ cuda, webgpu, hasCard = true, programs = {} } = {}) {
  const hooks = `export function resolve(name, context, next) {
    if (name === 'webgpu' && ${Boolean(webgpu)})
      return context.parentURL.endsWith('fake.mjs')
        ? next(name, { ...context, parentURL: ${JSON.stringify(import.meta.url)} })
        : next(new URL('fake.mjs', import.meta.url).href);
    return next(/^(webgpu|@tensorflow.tfjs-node-gpu)$/.test(name) ? 'not-installed' : name, context);
  }`;
  // Hooks slow every import down, so a process gets them only if it may ask for one of those packages.
  const registration = `const [, route] = /"route":"(\\w+)"/.exec(process.argv[2]) ?? [];
    const mayAsk = route === 'cuda' ? ${!cuda} : route || ${Boolean(webgpu?.includes('createReal'))};
    if (mayAsk && require('node:worker_threads').isMainThread)
      require('node:module').register('./hooks.mjs', require('node:url').pathToFileURL(__filename));`;
  const scripts = Object.entries({ 'nvidia-smi': hasCard ? 'echo "Stand-in P40, 535.1, 40"' : 'exit 9', ...programs });
  const folder = createFolder({
    'hooks.mjs': hooks,
    'register.cjs': registration,
    'fake.mjs': webgpu ?? '',
    ...(cuda && { [BINDING]: cuda }),
    ...Object.fromEntries(scripts.map(([name, script]) => [`bin/${name}`, `#!/bin/sh\n${script}\n`])),
  });
  for (const [name] of scripts) chmodSync(join(folder, 'bin', name), 0o755);
  return {
    NODE_OPTIONS: `--require ${JSON.stringify(join(folder, 'register.cjs'))}`,
    PATH: `${join(folder, 'bin')}${delimiter}${process.env.PATH}`,
    TORCHMSAT_CACHE: folder,
  };
}
