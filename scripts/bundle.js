// Joins the compiled modules into a few files. The report's page needs that, and Node starts sooner: loading a thousand
// modules one by one would take most of a short command's time.
import { readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { root } from './sources.js';

const dist = join(root, 'dist');

/** The report's own code, with Vega, as one script for its page. The build fails if that code needs anything of Node. */
export async function bundleClient() {
  const page = join(dist, 'reports', 'page');
  await build({
    entryPoints: [join(page, 'client', 'main.js')],
    outfile: join(page, 'client.js'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    alias: { 'csv-stringify/sync': 'csv-stringify/browser/esm/sync' },
    plugins: [withoutSolvers],
  });
  rmSync(join(page, 'client'), { recursive: true });
}

/** The commands, and each process or thread that they start, by their bundles' names. */
const SCRIPTS = {
  'full-main': './dist/cli/full-main.js',
  'solve-main': './dist/cli/solve-main.js',
  child: './dist/solvers/child.js',
  'search-thread': './dist/solvers/search-thread.js',
  'gpu-probe': './dist/solvers/paper/gpu/probe/main.js',
  watcher: './dist/harness/run/watch/main.js',
  'slurm-task': './dist/harness/executors/slurm/task.js',
};

/** Many commands end without these packages, so each is a bundle of its own. */
const LIBRARIES = ['execa', 'vega', 'vega-lite'];

/** Writes dist/bundles/. */
export async function bundleScripts() {
  await build({
    entryPoints: { ...SCRIPTS, ...Object.fromEntries(LIBRARIES.map((name) => [name, name])) },
    absWorkingDir: root,
    outdir: join(dist, 'bundles'),
    outExtension: { '.js': '.cjs' },
    bundle: true,
    minifyWhitespace: true,
    minifySyntax: true,
    platform: 'node',
    // As CommonJS, a bundle loads an external package only when the code that needs it runs.
    format: 'cjs',
    // These packages are seldom needed, or read files from their own folders.
    external: ['@resvg/*', 'pdfkit', 're2js', 'undici', 'unbzip2-stream', 'xz-decompress', 'yauzl'],
    banner: { js: `'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename);` },
    // Packages use their own URL only to require other packages.
    define: { 'import.meta.url': '__filename' },
    alias: {
      // The package's default build hides its imports from a bundler.
      'jsonc-parser': 'jsonc-parser/lib/esm/main.js',
      // The package's build for Node looks for a canvas, and we draw on none.
      'vega-canvas': './node_modules/vega-canvas/build/vega-canvas.browser.js',
    },
    plugins: [keepLibrariesApart, keepModuleUrls],
  });
}

/** The registry loads a solver's code only to run it, which the page never does. */
const withoutSolvers = {
  name: 'without-solvers',
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined));
  },
};

const keepLibrariesApart = {
  name: 'keep-libraries-apart',
  setup({ onResolve }) {
    onResolve({ filter: new RegExp(`^(${LIBRARIES.join('|')})$`) }, ({ path, kind }) =>
      kind === 'entry-point' ? undefined : { path: `./${path}.cjs`, external: true },
    );
  },
};

/** A module finds its kernels and scripts beside its unbundled self. */
const keepModuleUrls = {
  name: 'keep-module-urls',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(dist)) return undefined;
      const url = `new URL(${JSON.stringify(`../${relative(dist, path)}`)}, bundleUrl).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
    });
  },
};
