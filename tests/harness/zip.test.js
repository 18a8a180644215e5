import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { readFormula } from '../../dist/index.js';
import { createFolder } from '../helpers/cli.js';
import { createExperiment, outcomes, WEIGHTED } from '../helpers/experiments.js';
import { needPrograms } from '../helpers/needs.js';

/** Python's zipfile writes it, with ZIP64 records for every member and for the directory. */
const WRITER = `
import json, lzma, sys, zipfile
zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 0
with zipfile.ZipFile(sys.argv[1], "w") as archive:
    for name, text in json.loads(sys.argv[2]).items():
        data = lzma.compress(text.encode()) if name.endswith(".xz") else text
        archive.writestr(name, data, zipfile.ZIP_STORED if "stored" in name or not text else zipfile.ZIP_DEFLATED)
`;

async function writeZip(context, folder, members) {
  needPrograms(context, 'python3');
  await execa('python3', ['-c', WRITER, join(folder, 'set.zip'), JSON.stringify(members)]);
  return join(folder, 'set.zip');
}

const MEMBERS = {
  'top/': '',
  'top/a/x.wcnf.xz': WEIGHTED,
  'top/b/é stored.wcnf': WEIGHTED,
  'top/best.csv': 'Instance, Best_Cost\nx.wcnf.xz.xz,2\né stored.wcnf,3\n',
  '__MACOSX/top/a/._x.wcnf.xz': 'junk',
};

test('a zip gives what the same folder gives, and can hold its table of costs', async (context) => {
  const instances = [{ files: 'set.zip', bestKnown: 'set.zip/top/best.csv' }];
  const experiment = createExperiment({ instances });
  await writeZip(context, experiment.folder, MEMBERS);
  await experiment.run();
  expect(outcomes(experiment.rows())).toEqual([
    'a/x.wcnf.xz honest 1 30 3 feasible',
    'b/é stored.wcnf honest 1 30 3 feasible',
  ]);
  expect(experiment.rows().map(({ family, best_known }) => family + best_known)).toEqual(['a2', 'b3']);
});

test.for([
  ['set.zip/top/a', 1],
  ['set.zip/**/*.wcnf*', 2],
  ['set.zip/top/a/x.wcnf.xz', 1],
  ['*.zip', 2],
])('%s has %i instance(s)', async ([files, count], context) => {
  const { folder } = createExperiment({ instances: [{ files }] });
  await writeZip(context, folder, MEMBERS);
  expect((await loadExperiment(join(folder, 'config.json'))).instances).toHaveLength(count);
});

test.for(['../x.wcnf', '/x.wcnf', 'a\\..\\..\\x.wcnf'])('a member named %s is refused', async (name, context) => {
  const { folder } = createExperiment({ instances: [{ files: 'set.zip' }] });
  await writeZip(context, folder, { [name]: WEIGHTED });
  await expect(loadExperiment(join(folder, 'config.json'))).rejects.toThrow('leads out of the archive');
});

test('a changed byte, a size past the limit and a cut-off archive are refused', async (context) => {
  const zip = await writeZip(context, createFolder(), { 'stored.wcnf': WEIGHTED });
  const whole = readFileSync(zip);
  const readAs = (bytes) => {
    const copy = join(createFolder(), 'copy.zip');
    writeFileSync(copy, bytes);
    return readFormula(join(copy, 'stored.wcnf'));
  };
  await expect(readAs(Buffer.from(whole.toString('latin1').replace('5 -2', '6 -2'), 'latin1'))).rejects.toThrow(
    'checksum',
  );
  await expect(readAs(whole.subarray(0, -30))).rejects.toThrow('cut off or damaged');
  const bomb = readFileSync(await writeZip(context, createFolder(), { 'packed.wcnf': WEIGHTED }));
  // The directory's ZIP64 field follows the name, and starts with the unpacked size.
  bomb.writeBigUInt64LE(2n ** 40n, bomb.lastIndexOf('packed.wcnf') + 'packed.wcnf'.length + 4);
  writeFileSync(zip, bomb);
  await expect(readFormula(join(zip, 'packed.wcnf'))).rejects.toThrow('past the limit');
});

test('a member that is packed with Deflate64, or is a link, is called that', async (context) => {
  const archive = await writeZip(context, createFolder(), { 'a.wcnf': WEIGHTED });
  const original = readFileSync(archive);
  const entry = original.indexOf('PK\x01\x02', 0, 'latin1');
  for (const [offset, value, cause] of [
    [10, 9, /packed with Deflate64.*unpack/],
    [40, 0o120777, /symbolic link.*unpack/],
  ]) {
    const bytes = Buffer.from(original);
    bytes.writeUInt16LE(value, entry + offset);
    writeFileSync(`${archive}${offset}.zip`, bytes);
    await expect(readFormula(join(`${archive}${offset}.zip`, 'a.wcnf'))).rejects.toThrow(cause);
  }
});
