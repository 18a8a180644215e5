import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readText } from '../../dist/formula/read/bytes.js';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { selectInstances } from '../../dist/harness/config/select.js';
import { listShippedSuites, listSuite } from '../../dist/harness/config/suites.js';
import { fetchFiles } from '../../dist/harness/fetch/fetch-files.js';
import { main, startTorchmsat, until } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, WEIGHTED } from '../helpers/experiments.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const contentOf = (name) => `c ${name} ${'x'.repeat(20_000)}\n${WEIGHTED}`;
const NO_PROXY = Object.fromEntries(
  ['http_proxy', 'HTTP_PROXY', 'no_proxy', 'NO_PROXY', 'npm_config_proxy', 'npm_config_noproxy'].map((name) => [
    name,
    '',
  ]),
);

/** Each name says how the server treats the first request for it. `requests` lists what was asked for. */
async function serve() {
  const requests = [];
  const server = createServer(({ url, headers }, response) => {
    const name = url.split('/').at(-1);
    const isFirst = !requests.includes(url);
    requests.push(url);
    if (name === 'gone') response.writeHead(404).end();
    else if (name === 'moved' && !url.includes('/new/')) response.writeHead(302, { location: '/new/moved' }).end();
    else if (name === 'busy' && isFirst) response.writeHead(429, { 'retry-after': '0.05' }).end();
    else if (name === 'limited' && requests.filter((one) => one === url).length <= 5) response.writeHead(429).end();
    else if (name === 'closed') response.writeHead(429, { 'retry-after': '100' }).end();
    else if (name === 'always-busy') response.writeHead(429).end();
    else if (name === 'packed') response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(contentOf(name)));
    else if (name === 'resumed') {
      const text = contentOf(name);
      if (isFirst)
        response.writeHead(200, { 'content-length': text.length }).write(text.slice(0, 9), () => response.destroy());
      else if (headers.range?.startsWith('bytes=9-'))
        response.writeHead(206, { 'content-range': `bytes 9-${text.length - 1}/${text.length}` }).end(text.slice(9));
      else response.writeHead(400).end();
    } else if (name === 'cut' && isFirst)
      response.writeHead(200, { 'content-length': 30_000 }).write('c cut', () => response.destroy());
    else response.end(name === 'forged' ? WEIGHTED : contentOf(name));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return { requests, address: `http://127.0.0.1:${server.address().port}` };
}

function createSuite(address, names, entry = {}, files = {}) {
  const rows = names.map((name) => `${name}.wcnf,3,${address}/${name},${sha256(contentOf(name))}\n`);
  const table = `file,best_known,url,sha256\n${rows.join('')}`;
  const experiment = createExperiment(
    { instances: [{ suite: 'mine.csv', ...entry }] },
    { 'mine.csv': table, ...files },
  );
  const env = { ...NO_PROXY, TORCHMSAT_CACHE: join(experiment.folder, 'cache') };
  const cache = join(env.TORCHMSAT_CACHE, 'instances');
  return {
    ...experiment,
    env,
    cache,
    table: join(experiment.folder, 'mine.csv'),
    cached: () => (existsSync(cache) ? readdirSync(cache) : []),
    run: (args) => experiment.start(args, { env }),
    /** In this process, and with waits from 1 ms on. Returns the text of each instance. */
    async fetch(signal = new AbortController().signal) {
      for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
      const { instances } = await loadExperiment(join(experiment.folder, 'config.json'));
      await fetchFiles(instances, signal, () => {}, 1);
      return signal.aborted ? [] : Promise.all(instances.map(({ path }) => readText(path, 1e6)));
    },
  };
}

test('a cut connection, a redirect and a 429 end in the right files, which a second run takes from the cache', async () => {
  const { address, requests } = await serve();
  const suite = createSuite(address, ['cut', 'moved', 'busy']);
  expect((await suite.run(['--dry-run'])).stdout).toContain('To fetch: 3 files');
  expect(requests).toEqual([]);
  await suite.run();
  expect(suite.rows().map(({ instance, cost, best_known }) => [instance, cost, best_known].join())).toEqual([
    'cut.wcnf,3,3',
    'moved.wcnf,3,3',
    'busy.wcnf,3,3',
  ]);
  requests.length = 0;
  writeFileSync(join(suite.cache, `${sha256(contentOf('cut'))}.wcnf`), 'damaged');
  expect(await suite.fetch()).toEqual(['cut', 'moved', 'busy'].map(contentOf));
  expect(new Set(requests)).toEqual(new Set(['/cut']));
});

test('a 404, a wrong hash and a full disk are named, and leave only whole files', async () => {
  const suite = createSuite((await serve()).address, ['gone', 'forged', 'sound']);
  const limited = ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, main, 'suites', suite.table, '--fetch'];
  expect((await execa('sh', limited, { reject: false, env: suite.env })).stderr).toMatch(
    /sound.wcnf.*the disk is full/,
  );
  expect(suite.cached()).toEqual([]);
  const { message } = await suite.fetch().catch((error) => error);
  expect(message).toMatch(/gone.wcnf.* 404/);
  expect(message).toMatch(/forged.wcnf.*the hash is wrong/);
  expect(suite.cached()).toEqual([`${sha256(contentOf('sound'))}.wcnf`]);
});

test('several harnesses fetch into one cache at once, through the proxy that the user has set', async () => {
  const [proxy, origin] = [await serve(), await serve()];
  const suite = createSuite(origin.address, [...'abcdefgh']);
  const env = { ...suite.env, HTTP_PROXY: proxy.address };
  const results = await Promise.all([1, 2, 3].map(() => startTorchmsat(['suites', suite.table, '--fetch'], { env })));
  expect(results.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0]);
  expect([suite.cached().length, origin.requests]).toEqual([8, []]);
  expect(proxy.requests).toContain(`${origin.address}/a`);
});

test('a folder stands in for the download, packed or not, if it has the same files', async () => {
  const { address, requests } = await serve();
  const suite = createSuite(
    address,
    ['a', 'b'],
    { folder: 'mine' },
    { 'mine/a.wcnf.gz': gzipSync(contentOf('a')), 'mine/b.wcnf': WEIGHTED },
  );
  await expect(suite.fetch()).rejects.toThrow("is not the suite's b.wcnf");
  writeFileSync(join(suite.folder, 'mine/b.wcnf'), contentOf('b'));
  expect([await suite.fetch(), requests]).toEqual([['a', 'b'].map(contentOf), []]);
});

test('every file of a shipped suite has a pinned address, the hash of its clauses, a size and a cost', async () => {
  expect(listShippedSuites()).toEqual(['evaluation', 'exact', 'small', 'validation']);
  for (const suite of listShippedSuites()) {
    for (const { origin, bestKnown } of await listSuite('', { suite }, '.', expect.unreachable))
      expect([origin.url, origin.clausesSha256.length, origin.clauses > 0, bestKnown]).toEqual([
        expect.stringMatching(/^https:.*\/[\da-f]{40}\//),
        64,
        true,
        expect.any(String),
      ]);
  }
  expect((await torchmsat(['suites'])).stdout).toMatch(/exact +40 files, [\d.]+ MB/);
});

test('a sample is spread over the families, depends on its seed alone, and grows', async () => {
  const all = await listSuite('', { suite: 'evaluation' }, '.', expect.unreachable);
  const choose = (selection, from = all) => selectInstances(from, { maxClauses: 200_000, ...selection });
  const [small, large, other] = await Promise.all(
    [{ sample: 20 }, { sample: 50 }, { sample: 20, seed: 2 }].map((one) => choose(one)),
  );
  expect([new Set(small.map(({ family }) => family)).size, large.length]).toEqual([20, 50]);
  expect(large).toEqual(expect.arrayContaining(small));
  expect(large.filter(({ origin }) => origin.clauses > 200_000)).toEqual([]);
  expect(other).not.toEqual(small);
  expect((await choose({ sample: 20 }, all.toReversed())).toReversed()).toEqual(small);
});

test('--families and --max-clauses choose among files too', async () => {
  const files = { 'set/a/x.wcnf': WEIGHTED, 'set/a/y.wcnf': `${WEIGHTED}1 1 0\n`, 'set/b/x.wcnf': WEIGHTED };
  const experiment = createExperiment({ instances: [{ files: 'set' }] }, files);
  const config = join(experiment.folder, 'config.json');
  const { instances } = await loadExperiment(config, { families: ['A'], maxClauses: 3 });
  expect(instances.map(({ name }) => name)).toEqual(['a/x.wcnf']);
  expect(await experiment.run(['--families', 'c'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('out of a, b'),
  });
});

test('a server that packs unasked is understood, a rate limit is waited out, and a download is resumed', async () => {
  const { address, requests } = await serve();
  const names = ['packed', 'limited', 'resumed'];
  expect(await createSuite(address, names).fetch()).toEqual(names.map(contentOf));
  expect(requests).toHaveLength(9);
  await expect(createSuite(address, ['always-busy']).fetch()).rejects.toThrow(/429 Too Many Requests.*wait 10 minutes/);
});

test('Ctrl-C ends the wait that a server has asked for', async () => {
  const { address, requests } = await serve();
  const suite = createSuite(address, ['closed']);
  const child = startTorchmsat(['suites', suite.table, '--fetch'], { env: suite.env, timeout: 30_000 });
  await until(() => requests.length > 0, 'the server is asked');
  child.kill('SIGINT');
  expect(await child).toMatchObject({ exitCode: 130, timedOut: false });
  expect([requests, suite.cached()]).toEqual([['/closed'], []]);
});
