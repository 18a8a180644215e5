import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { configSchema } from '../dist/harness/config/schema.js';
import { createFolder, main, root } from './helpers/cli.js';
import { torchmsat } from './helpers/command.js';

const pages = [
  'README.md',
  'results/README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).flatMap((name) =>
    name.endsWith('.md') ? `docs/${name}` : [],
  ),
];
const read = (page) => readFileSync(join(root, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

test('the rota prints what it says', async () => {
  const [code] = blocks('docs/guides/solving-your-problem.md', 'js');
  const { stdout } = await execa(process.execPath, ['--input-type=module', '-e', code], {
    cwd: root,
    env: { FORCE_COLOR: '0' },
  });
  expect(stdout.split('\n').map((line) => `// ${line}`)).toEqual(code.trim().split('\n').slice(-2));
});

/** A folder that has the guide's config and solver. */
function prepare(page) {
  return createFolder({ 'mine.json': blocks(page, 'json')[0] ?? '', 'mine.py': blocks(page, 'python')[0] ?? '' });
}

test("the guide's quick commands do what they say", async () => {
  const page = 'docs/guides/solving-your-problem.md';
  const cwd = prepare(page);
  const script = `torchmsat() { "$NODE" "$MAIN" "$@"; }\n${blocks(page, 'sh')[0]}`;
  const { stdout } = await execa('sh', ['-c', script], { cwd, env: { NODE: process.execPath, MAIN: main } });
  expect(readFileSync(join(cwd, 'answer.txt'), 'utf8')).toContain('s OPTIMUM FOUND');
  expect(stdout).toMatch(/^valid: cost 1 .*\nclause \d+, weight 1: /);
});

test("the guide's study goes from a sweep to the held-out result that it prints", async () => {
  const page = 'docs/guides/tuning-your-solver.md';
  const [, ...args] = blocks(page, 'sh')[0].trim().split(' ');
  const { stdout } = await torchmsat(args, { cwd: prepare(page) });
  const inOneLine = (text) => text.replace(/\s+/g, ' ').trim();
  expect(inOneLine(stdout)).toContain(inOneLine(blocks(page, 'console')[0].replace('…', '')));
});

test('each command has an example in its help, which is wrapped at words', async () => {
  const commands = [...(await torchmsat(['--help'])).stdout.matchAll(/^ {2}torchmsat (\w+)/gm)].map(([, name]) => name);
  const helps = await Promise.all(commands.map(async (name) => (await torchmsat([name, '--help'])).stdout));
  expect(commands).toHaveLength(13);
  for (const [place, help] of helps.entries()) expect(help).toContain(`Examples:\n  torchmsat ${commands[place]} `);
  for (const name of ['torchmsat-plus,', 'torchmsat-hybrid)']) expect(helps[commands.indexOf('solve')]).toContain(name);
});

test('every config, in the docs and in configs/, is valid', () => {
  const files = readdirSync(join(root, 'configs')).filter((name) => /(?<!schema)\.json$/.test(name));
  const configs = [...pages.flatMap((page) => blocks(page, 'json')), ...files.map((name) => read(`configs/${name}`))];
  expect(configs.length).toBeGreaterThan(4);
  for (const config of configs) expect(configSchema.safeParse(JSON.parse(config)).error).toBeUndefined();
});

test.each(pages)('every link in %s leads somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(root, target))) return true;
    const headings = anchor ? read(target).match(/^#+ .*/gm) : [];
    return (
      anchor &&
      !headings.some(
        (heading) =>
          heading
            .replace(/^#+ |[^\w -]/g, '')
            .toLowerCase()
            .replaceAll(' ', '-') === anchor,
      )
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
