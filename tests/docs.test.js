import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { configSchema } from '../dist/harness/config/schema.js';
import { root } from './helpers/cli.js';

const pages = [
  'README.md',
  'results/README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(root, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

test("the library's example prints what it says", async () => {
  const [code] = blocks('docs/api.md', 'js');
  const { stdout } = await execa(process.execPath, ['--input-type=module', '-e', code], {
    cwd: root,
    env: { FORCE_COLOR: '0' },
  });
  expect(`// ${stdout}`).toBe(code.trim().split('\n').at(-1));
});

test('every config, in the docs and in configs/, is valid', () => {
  const files = readdirSync(join(root, 'configs')).filter((name) => /(?<!schema)\.json$/.test(name));
  const configs = [...pages.flatMap((page) => blocks(page, 'json')), ...files.map((name) => read(`configs/${name}`))];
  expect(configs.length).toBeGreaterThan(4);
  for (const config of configs) expect(configSchema.safeParse(JSON.parse(config)).error).toBeUndefined();
});

test.each(pages)('every link in %s leads somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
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
