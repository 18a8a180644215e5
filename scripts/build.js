// Compiles the TypeScript and the AssemblyScript kernels into dist/, and copies the files that run as they are.
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { compileKernel, RELEASE } from './kernel.js';
import { run } from './run.js';
import { buildStamp, fingerprint, listSources, root } from './sources.js';

const sources = listSources();
const dist = join(root, 'dist');

rmSync(dist, { recursive: true, force: true });
run('Compiling', process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);
for (const path of sources) {
  if (path.endsWith(join('assembly', 'kernel.ts')))
    writeFileSync(join(dist, dirname(path), '..', 'kernel.wasm'), await compileKernel(path, RELEASE));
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
