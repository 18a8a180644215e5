// Compiles the TypeScript and the AssemblyScript kernels into dist/, and copies the files that run as they are.
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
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
await Promise.all([bundleClient(), bundleSolvers()]);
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

/** What starts a search, each as one file, since loading a hundred modules takes a tenth of a second. */
async function bundleSolvers() {
  const outdir = join(dist, 'bundles');
  const setup = ({ onResolve, onLoad }) => {
    // Of the packages, only yargs is always needed, and its CommonJS build loads faster.
    onResolve({ filter: /^[@a-z]/ }, ({ path, importer }) => {
      if (path === 'yargs/yargs') return { path: join(root, 'node_modules', 'yargs', 'yargs.cjs') };
      // The default export of an ES module would not survive being required.
      return importer.startsWith(dist) && path !== 'env-paths' ? { external: true } : undefined;
    });
    // A module still finds its kernels and scripts from its own place.
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const address = `new URL(${JSON.stringify(relative(outdir, path))}, require('node:url').pathToFileURL(__filename)).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address) };
    });
  };
  await build({
    entryPoints: ['cli/solve-main.js', 'solvers/child.js', 'solvers/search-thread.js'].map((path) => join(dist, path)),
    ...{ outdir, entryNames: '[name]', outExtension: { '.js': '.cjs' } },
    ...{ bundle: true, minifyWhitespace: true, format: 'cjs', platform: 'node' },
    plugins: [{ name: 'in-place', setup }],
  });
}
