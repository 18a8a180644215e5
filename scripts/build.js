// Compiles the TypeScript and the AssemblyScript kernels into dist/, and copies the files that run as they are.
import { chmodSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { build } from 'esbuild';
import { run } from './run.js';
import { buildStamp, fingerprint, listSources, root } from './sources.js';

const sources = listSources();
const dist = join(root, 'dist');

rmSync(dist, { recursive: true, force: true });
run('Compiling', process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);
for (const path of sources) {
  if (path.endsWith(join('assembly', 'kernel.ts'))) await compileKernel(path);
  if (/\.(py|wgsl|css)$/.test(path)) cpSync(join(root, path), join(dist, path));
}
await bundleClient();
chmodSync(join(dist, 'cli', 'main.js'), 0o755);
writeFileSync(buildStamp, fingerprint(sources));

/** The report's own code, with Vega, as one script for its page. It fails if that code needs anything of Node. */
async function bundleClient() {
  const page = join(dist, 'reports', 'page');
  await build({
    entryPoints: [join(page, 'client', 'main.js')],
    outfile: join(page, 'client.js'),
    ...{ bundle: true, minify: true, format: 'esm', target: 'es2022' },
    alias: { 'csv-stringify/sync': 'csv-stringify/browser/esm/sync' },
    // The registry loads a solver's code only to run it, which the page never does.
    plugins: [
      {
        name: 'without-solvers',
        setup: ({ onResolve }) =>
          onResolve({ filter: /^\./ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined)),
      },
    ],
  });
  rmSync(join(page, 'client'), { recursive: true });
}

/** @param {string} path */
async function compileKernel(path) {
  const output = join(dist, dirname(path), '..', 'kernel.wasm');
  // --debug only keeps the functions' names, for profilers.
  const flags =
    '-O3 --runtime stub --enable simd --noAssert --uncheckedBehavior always --importMemory --use abort= --debug'.split(
      ' ',
    );
  const { error } = await asc.main([path, '--baseDir', root, '--outFile', output, ...flags], {
    stderr: process.stderr,
    readFile: readKernelSource,
  });
  if (error) process.exit(1);
}

/**
 * A decorator on a function is not TypeScript, so the linter could not parse it. Kernels write it as a comment.
 * @param {string} name @param {string} baseDir @returns {string | null}
 */
function readKernelSource(name, baseDir) {
  const path = resolve(baseDir, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/\/\/ @(inline|unmanaged)/g, '@$1') : null;
}
