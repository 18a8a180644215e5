// Joins the compiled modules into a few files. The page needs that, and Node starts sooner: loading a thousand modules
// one by one takes most of a short command's time.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { build } from 'esbuild';
import { root } from './sources.js';

const dist = join(root, 'dist');
const outdir = join(dist, 'bundles');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const FOR_NODE = { outdir, bundle: true, minifyWhitespace: true, platform: 'node', entryNames: '[name]' };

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

/** Every command, in chunks that are loaded as they are needed. */
export async function bundleCommands() {
  await build({
    ...FOR_NODE,
    entryPoints: [join(dist, 'cli', 'full-main.js')],
    ...{ format: 'esm', splitting: true, chunkNames: 'chunks/[name]-[hash]', entryNames: 'chunks/[name]' },
    // The other build of jsonc-parser hides its imports.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    // Packages in CommonJS expect these.
    define: { __dirname: 'import.meta.dirname' },
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    plugins: [inPlace(/^(@tensorflow|undici|yauzl|canvas)/, join(outdir, 'chunks'), 'import.meta.url')],
  });
}

/** What starts a search, each as one script with V8's compiled code of a first run. */
export async function bundleSolvers() {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ['cli/solve-main.js', 'solvers/child.js', 'solvers/search-thread.js'].map((path) => join(dist, path)),
    ...{ format: 'cjs', write: false },
    plugins: [inPlace(/^(@tensorflow|execa|yauzl)/, outdir, "require('node:url').pathToFileURL(__filename)")],
  });
  for (const { path, text } of outputFiles) {
    const entry = join(outdir, `${basename(path, '.js')}.cjs`);
    const body = text.replaceAll(/\bimport\(/g, 'importModule(');
    cpSync(join(root, 'scripts', 'start-bundle.cjs'), entry);
    writeFileSync(`${entry}.script`, `(function (require, __filename, __dirname, importModule) {${body}\n})`);
  }
  const formula = join(outdir, 'first-run.wcnf');
  writeFileSync(formula, 'h 1 2 0\n3 -1 0\n2 -2 0\n');
  const env = { ...process.env, TORCHMSAT_KEEP_COMPILED: '1' };
  spawnSync(process.execPath, [join(outdir, 'solve-main.cjs'), 'solve', formula], { env });
  spawnSync(process.execPath, [join(outdir, 'child.cjs'), 'torchmsat-hybrid', formula, '{}'], { env });
  rmSync(formula);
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

/**
 * A module still finds its kernels and scripts from its own place. A package stays outside if we load it on demand.
 * @param {RegExp} outside further packages that do @param {string} folder the bundle's @param {string} ownUrl code for its URL
 */
function inPlace(outside, folder, ownUrl) {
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
      const address = `new URL(${JSON.stringify(relative(folder, path))}, ${ownUrl}).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address) };
    });
  };
  return { name: 'in-place', setup };
}
