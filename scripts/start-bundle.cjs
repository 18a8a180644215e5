// The build copies this file beside each bundled script. It runs that with the code which V8 compiled during the build.
// Another version of Node rejects that code, and compiles the script as usual.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { basename } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const [filename, compiled] = [`${__filename}.script`, `${__filename}.compiled`];
const cachedData = existsSync(compiled) ? readFileSync(compiled) : undefined;
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
if (process.env.TORCHMSAT_KEEP_COMPILED === basename(__filename))
  process.on('exit', () => writeFileSync(compiled, script.createCachedData()));
script.runInThisContext()(requireLazily, __filename, __dirname, pathToFileURL(__filename), (name) => import(name));

/** A small formula needs none of these modules. @param {string} name */
function requireLazily(name) {
  return /^node:(os|zlib|worker_threads)$/.test(name)
    ? new Proxy({}, { get: (_, key) => require(name)[key] })
    : require(name);
}
