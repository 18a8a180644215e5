// Compiles an AssemblyScript kernel. That takes seconds, so the result is kept until one of its sources changes.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fingerprint, root } from './sources.js';

const FLAGS = {
  release: '-O3 --noAssert --uncheckedBehavior always --use abort=',
  /** With assertions and bounds checks, for tests. */
  checked: '-O3',
};

const cache = join(root, '.cache', 'kernels');

/** @param {string} path from the project's root @param {keyof FLAGS} build @returns {Promise<Uint8Array>} */
export async function compileKernel(path, build) {
  const inputs = ['scripts/kernel.js', 'node_modules/assemblyscript/package.json', ...listImports(path)];
  const cached = join(cache, `${build}-${fingerprint(inputs)}.wasm`);
  if (!existsSync(cached)) {
    mkdirSync(cache, { recursive: true });
    // Two tests may ask for the same kernel at once.
    writeFileSync(`${cached}.${process.pid}`, await compile(path, build));
    renameSync(`${cached}.${process.pid}`, cached);
  }
  return readFileSync(cached);
}

/** A file and all that it imports, directly or not. @param {string} path @returns {Set<string>} */
function listImports(path) {
  const paths = new Set([path]);
  for (const importer of paths) {
    for (const [, name] of readFileSync(join(root, importer), 'utf8').matchAll(/(?:from|import) '(\..*)';/g))
      paths.add(join(dirname(importer), `${name}.ts`));
  }
  return paths;
}

/** @param {string} path @param {keyof FLAGS} build @returns {Promise<Uint8Array>} */
async function compile(path, build) {
  const { default: asc } = await import('assemblyscript/asc');
  // --debug only keeps the functions' names, for profilers.
  const flags = `${FLAGS[build]} --runtime stub --enable simd --importMemory --debug --outFile kernel.wasm`.split(' ');
  let binary;
  const { error } = await asc.main([path, '--baseDir', root, ...flags], {
    stderr: process.stderr,
    readFile: readKernelSource,
    writeFile: (_, contents) => (binary = contents),
  });
  if (error) throw error;
  return binary;
}

/**
 * A decorator on a function is not TypeScript, so the linter could not parse it. Kernels write it as a comment.
 * @param {string} name @param {string} baseDir @returns {string | null}
 */
function readKernelSource(name, baseDir) {
  const path = resolve(baseDir, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/\/\/ @(inline|unmanaged)/g, '@$1') : null;
}
