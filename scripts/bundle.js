// Joins the compiled modules into a few files. The page needs that, and Node starts sooner: loading a thousand modules
// one by one takes most of a short command's time.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { build } from 'esbuild';
import { root } from './sources.js';

const dist = join(root, 'dist');
const outdir = join(dist, 'bundles');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const ALIASES = {
  // Its other build hides its imports.
  'jsonc-parser': 'jsonc-parser/lib/esm/main.js',
  // Its build for Node awaits a canvas package at the top level. We draw on none.
  'vega-canvas': './node_modules/vega-canvas/build/vega-canvas.browser.js',
};
const FIRST_RUNS = [
  ['solve-main.cjs', 'solve', 'a.wcnf'],
  ['child.cjs', 'torchmsat-hybrid', 'a.wcnf', '{}'],
  ['full-main.cjs', 'run', 'a.json', '--out', 'out'],
];

/** The report's own code, with Vega, as one script for its page. It fails if that code needs anything of Node. */
export async function bundleClient() {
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

/** The commands and what starts a search, each as one script with V8's compiled code of a first run. */
export async function bundleScripts() {
  await Promise.all([
    bundle(['cli/full-main.js'], /^(@tensorflow|undici|yauzl)/),
    bundle(['cli/solve-main.js', 'solvers/child.js', 'solvers/search-thread.js'], /^(@tensorflow|execa|yauzl)/),
  ]);
  const cwd = mkdtempSync(join(tmpdir(), 'torchmsat-build-'));
  const config = { limits: [5], instances: [{ files: 'a.wcnf' }], solvers: ['all-false', 'random'] };
  writeFileSync(join(cwd, 'a.wcnf'), 'h 1 2 0\n3 -1 0\n2 -2 0\n');
  writeFileSync(join(cwd, 'a.json'), JSON.stringify(config));
  for (const [entry, ...args] of FIRST_RUNS) {
    const env = { ...process.env, TORCHMSAT_KEEP_COMPILED: entry };
    spawnSync(process.execPath, [join(outdir, entry), ...args], { cwd, env, timeout: 60_000 });
  }
  rmSync(cwd, { recursive: true });
}

/** @param {string[]} paths in dist @param {RegExp} outside packages that are left out, beside those that we load on demand */
async function bundle(paths, outside) {
  const { outputFiles } = await build({
    entryPoints: paths.map((path) => join(dist, path)),
    ...{ outdir, entryNames: '[name]', write: false },
    ...{ bundle: true, minifyWhitespace: true, platform: 'node', format: 'cjs' },
    ...{ alias: ALIASES, absWorkingDir: root },
    // A package asks for its own address only to require others from there.
    define: { 'import.meta.url': '__filename' },
    plugins: [inPlace(outside)],
  });
  for (const { path, text } of outputFiles) {
    const entry = join(outdir, `${basename(path, '.js')}.cjs`);
    const body = text.replaceAll(/\bimport\(/g, 'importModule(');
    cpSync(join(root, 'scripts', 'start-bundle.cjs'), entry);
    writeFileSync(
      `${entry}.script`,
      `(function (require, __filename, __dirname, bundleUrl, importModule) {${body}\n})`,
    );
  }
}

/** After the bundles. The command's entry is CommonJS, which Node starts sooner, and the folders beside it are not. */
export function installCommand() {
  const cli = join(dist, 'cli');
  for (const entry of readdirSync(cli, { withFileTypes: true })) {
    if (entry.isDirectory()) writeFileSync(join(cli, entry.name, 'package.json'), '{ "type": "module" }\n');
    else rmSync(join(cli, entry.name));
  }
  writeFileSync(join(cli, 'package.json'), '{ "type": "commonjs" }\n');
  cpSync(join(root, 'cli', 'main.cjs'), join(cli, 'main.js'));
  chmodSync(join(cli, 'main.js'), 0o755);
}

/** A module still finds its kernels and scripts from its own place. @param {RegExp} outside */
function inPlace(outside) {
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^[@a-z]/ }, ({ path, importer, kind }) => {
      // Its CommonJS build loads faster.
      if (path === 'yargs/yargs') return { path: join(root, 'node_modules', 'yargs', 'yargs.cjs') };
      return outside.test(path) || (kind === 'dynamic-import' && importer.startsWith(dist))
        ? { external: true }
        : undefined;
    });
    // Finding the package by its name takes milliseconds.
    onLoad({ filter: /process.version\.js$/ }, () => ({ contents: `export const VERSION = '${version}';` }));
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(dist)) return undefined;
      const address = `new URL(${JSON.stringify(relative(outdir, path))}, bundleUrl).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address) };
    });
  };
  return { name: 'in-place', setup };
}
