// Compiles an AssemblyScript kernel.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { root } from './sources.js';

export const RELEASE = '-O3 --noAssert --uncheckedBehavior always --use abort=';
/** With assertions and bounds checks, for tests. */
export const CHECKED = '-O0';

/** @param {string} path from the project's root @param {string} build @returns {Promise<Uint8Array>} */
export async function compileKernel(path, build) {
  // --debug only keeps the functions' names, for profilers.
  const flags = `${build} --runtime stub --enable simd --importMemory --debug --outFile kernel.wasm`.split(' ');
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
