// The page in a real browser.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { drawFigure } from '../../dist/reports/figures/svg.js';
import { toCsv } from '../../dist/reports/formats/csv.js';
import { toObjects, toTable } from '../../dist/reports/formats/exhibit.js';
import { toLatexTable } from '../../dist/reports/formats/latex-table.js';
import { toMarkdown } from '../../dist/reports/formats/markdown.js';
import { shownRows, textOf } from '../../dist/reports/formats/table.js';
import { formatAddress } from '../../dist/reports/page/address.js';
import { pack } from '../../dist/reports/page/pack.js';
import { renderPage } from '../../dist/reports/page/page.js';
import { anchorOf } from '../../dist/reports/page/view.js';
import { listExhibits } from '../../dist/reports/report.js';
import { mean } from '../../dist/reports/statistics/basics.js';
import { createRandom } from '../../dist/solvers/runtime/random.js';
import { createFile, createFolder, main } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import {
  createDataset,
  createMixedDataset,
  figureOf,
  makeUpFirstRun,
  makeUpRuns,
  makeUpStudy,
  NASTY,
  reportOn,
  tableOf,
  times,
} from '../helpers/datasets.js';
import { createExperiment, HONEST, script, WEIGHTED } from '../helpers/experiments.js';
import { needPrograms } from '../helpers/needs.js';
import { openPage } from './browser.js';

const MAKERS = { comparison: makeUpRuns, study: makeUpStudy, paper: makeUpFirstRun };
const drawn = new Map();
const pageOf = async (dataset) => createFile('index.html', await renderPage(reportOn(dataset)));

/** Each kind of page is drawn once for all tests. */
async function open(context, kind, options) {
  if (!drawn.has(kind)) drawn.set(kind, await renderPage(reportOn(toDataset(MAKERS[kind]()))));
  return openPage(context, createFile('index.html', drawn.get(kind)), options);
}

/** Of its first part, if it is split. */
const cellsOf = (page, id) =>
  page.$eval(`#table-${id} tbody`, ({ rows }) =>
    [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent)),
  );

/** Clicks, as a pointer does, the middle of the mark whose row of the figure has these texts. Returns what is offered. */
async function clickMark({ page, act }, report, id, ...texts) {
  const index = figureOf(report, id).rows.findIndex((cells) =>
    texts.every((text) => cells.some((cell) => textOf(cell) === text)),
  );
  const middle = await page.$$eval(
    `#figure-${id} .role-mark:not(.mark-line) > path`,
    (marks, wanted) => {
      const mark = marks.find(({ __data__ }) => __data__.datum.index === wanted);
      mark.scrollIntoView({ block: 'center' });
      const { x, y, width, height } = mark.getBoundingClientRect();
      return [x + width / 2, y + height / 2];
    },
    index,
  );
  await act(() => page.mouse.click(...middle));
  return page.locator('#choices:popover-open a').allTextContents();
}

test.for(Object.keys(MAKERS))(
  "under a random filter, the %s's page has every exhibit of the report, with its numbers",
  async (kind, context) => {
    const { page, act, complaints } = await open(context, kind, { hash: '#section=method' });
    const random = createRandom(7);
    const choice = {};
    for (const name of ['families', 'solvers', 'limits']) {
      const values = await page.$$eval(`[name=${name}]`, (boxes) => boxes.map(({ value }) => value));
      const dropped = values[Math.floor(random() * values.length)];
      await act(() => page.uncheck(`[name=${name}][value="${dropped}"]`));
      choice[name] = values
        .filter((value) => value !== dropped)
        .map((value) => (name === 'limits' ? Number(value) : value));
    }
    const report = reportOn(toDataset(MAKERS[kind]()), choice);
    const seen = new Set();
    for (const link of await page.locator('nav a').all()) {
      await act(() => link.click());
      for (const anchor of await page.$$eval('figure', (all) => all.map(({ id }) => id))) {
        seen.add(anchor);
        const [, form, id] = /^(\w+)-(.*)/.exec(anchor);
        if (form === 'figure') {
          const marked = await page.$$eval(
            `#${anchor} .role-mark:not(.mark-line) > path`,
            (marks) => new Set(marks.map(({ __data__ }) => __data__.datum.index)).size,
          );
          expect(marked).toBe(figureOf(report, id).rows.filter(([first]) => first.look?.stroke !== 'pale').length);
          continue;
        }
        const cells = await cellsOf(page, id);
        const expected = shownRows(toTable(tableOf(report, id))).slice(0, 60);
        expect(cells).toEqual(expected.map((row) => row.slice(0, cells[0].length).map(textOf)));
      }
    }
    expect([...seen].sort()).toEqual(listExhibits(report).map(anchorOf).sort());
    expect(complaints).toEqual([]);
  },
);

test('a choice is reported as if nothing else had run, in a folder of its own', async () => {
  const { manifest, records } = makeUpRuns();
  const folder = createFolder({
    'experiment.json': manifest,
    'records.jsonl': records.map((one) => `${JSON.stringify(one)}\n`).join(''),
  });
  const { stdout } = await torchmsat(['report', folder, '--solvers', 'C,d', '--json']);
  const alone = toDataset({
    manifest: { ...manifest, solvers: manifest.solvers.slice(2) },
    records: records.filter(({ solver }) => solver >= 'c'),
  });
  for (const id of ['pairs', 'families', 'score'])
    expect(readFileSync(join(JSON.parse(stdout).report, `../tables/${id}.csv`), 'utf8')).toBe(
      toCsv(tableOf(reportOn(alone), id)),
    );
  expect(await torchmsat(['report', folder, '--limits', '3'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('out of 1, 2, 4'),
  });
});

test('a mean leads to its runs, and Back to the same place and link; a link that is sent shows the same', async (context) => {
  const { page, act } = await open(context, 'comparison', { viewport: { width: 1200, height: 500 } });
  await act(() => page.uncheck('[name=solvers][value=a]'));
  await act(() => page.click('nav >> text=Ranking by cost'));
  const losses = page.locator('#table-pairs tbody tr').first().locator('a').nth(1);
  await losses.scrollIntoViewIfNeeded();
  const count = await losses.textContent();
  const place = await page.evaluate(() => scrollY);
  await act(() => losses.click());
  const lost = await cellsOf(page, 'losses');
  expect([String(lost.length), lost.every((cells) => Number(cells[3]) < 0)]).toEqual([count, true]);
  await act(() => page.locator('#table-losses td a').first().click());
  expect((await cellsOf(page, 'runs')).map((cells) => `${cells[0]} ${cells[2]}`)).toEqual([
    `${lost[0][0]} 1`,
    `${lost[0][0]} 2`,
  ]);
  await act(() => page.locator('#table-runs td a').last().click());
  const sent = await open(context, 'comparison', { hash: new URL(page.url()).hash });
  expect(await sent.page.locator('#run').innerText()).toMatch(
    new RegExp(`^b on ${lost[0][0]}, seed 2.*Family\\sf\\d.*Best known cost\\s1\\d.*run folder for RUN_FOLDER`, 's'),
  );
  expect(await sent.page.isChecked('[name=solvers][value=a]')).toBe(false);
  for (let step = 0; step < 3; step++) await act(() => page.goBack());
  await page.waitForSelector('#table-pairs');
  expect(place).toBeGreaterThan(100);
  expect(await page.evaluate(() => [scrollY, document.activeElement.textContent])).toEqual([place, count]);
});

test('the points of a comparison, a crash and the cells of a study lead to their runs', async (context) => {
  const comparison = await open(context, 'comparison', { hash: '#section=exact' });
  const report = reportOn(toDataset(makeUpRuns()));
  const { page, act } = comparison;
  const slowest = toObjects(figureOf(report, 'time-to-proof')).findLast(({ solver }) => solver === 'a');
  await clickMark(comparison, report, 'time-to-proof', 'a', String(slowest.count));
  expect(await page.locator('#run h2').textContent()).toContain(`a on ${slowest.instance}`);
  await act(() => page.click('nav >> text=Result'));
  await act(() => page.click('#table-problems >> text=crashed'));
  expect(await page.locator('main').innerText()).toMatch(/died of SIGSEGV.*4 s\scrashed/s);

  const study = await open(context, 'study');
  expect(await study.page.locator('#answer').textContent()).toMatch(/on 8 held-out instances.*leads the next by/);
  await clickMark(study, reportOn(toDataset(makeUpStudy())), 'grid', 'mine[noise=0.8 start=false]');
  expect(await study.page.locator('#table-runs h2').textContent()).toBe('The runs of mine[noise=0.8 start=false]');
});

test("in the paper's figure, a mark on a line answers, and marks on one another offer all their runs", async (context) => {
  const paper = await open(context, 'paper');
  const report = reportOn(toDataset(makeUpFirstRun()));
  const { page, act } = paper;
  expect(await page.locator('main figure').first().getAttribute('id')).toBe('table-verdicts');
  const offered = await clickMark(paper, report, 'comparison', 'LSU‡', 'gt-12', '10 min');
  expect(offered.filter((text) => text.includes('gt-12')).map((text) => text.split(/[ †‡]/)[1])).toEqual([
    'RC2',
    'FM',
    'LSU',
    'torchmSAT',
  ]);
  await act(() => page.click('#choices >> text=/FM.*gt-12/'));
  expect(await page.locator('#run h2').textContent()).toBe('FM on gt-12, seed 1, from the stored run');
  await act(() => page.goBack());
  await page.waitForSelector('#figure-comparison');
  expect(await clickMark(paper, report, 'comparison', 'torchmSAT†', 'par-22', '1 min')).toEqual([]);
  expect(await page.locator('#run h2').textContent()).toBe("torchmSAT (authors' procedure) on par-22, seed 1");
});

test('a table is one stop for the Tab key and says so; a stored mean can be worked out from the list behind it', async (context) => {
  const { page, act } = await open(context, 'paper', { hash: '#families=GT&limits=60&solvers=rc2' });
  await page.focus('#table-regret [data-form=LaTeX]');
  for (const key of ['Tab', 'ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe('31940');
  expect(await page.locator('#table-regret .keys').isVisible()).toBe(true);
  await act(() => page.keyboard.press('Enter'));
  const counted = (await cellsOf(page, 'runs')).map((cells) => Number(cells[5]));
  expect([counted.length, Math.round(mean(counted))]).toEqual([50, 31940]);
  expect(await page.locator('figcaption').textContent()).toContain('no answer counts as every clause');
});

test("a user's page never mentions the paper, and a run has a plot, its log and a command that works", async (context) => {
  const rival = script('rival', 'echo o 8; sleep 0.2; echo o 5; echo "c <img src=x>"; echo v 01', { models: 'at-end' });
  const files = { 'set/one/a.wcnf': WEIGHTED, 'set/two/b.wcnf': `${WEIGHTED}h 1 2 0\n` };
  const experiment = createExperiment({ instances: [{ files: 'set' }], solvers: [HONEST, rival] }, files);
  const { stdout } = await experiment.run();
  const { page, act, complaints } = await openPage(context, join(experiment.out, 'report/index.html'));
  expect(await page.locator('#answer').textContent()).toBe(stdout.split('\n')[0]);
  for (const link of await page.locator('nav a').all()) {
    await act(() => link.click());
    expect(stdout + (await page.locator('body').innerText())).not.toMatch(/paper/i);
  }
  await act(() => page.click('nav >> text=By family'));
  await act(() => page.locator('#table-families td a').last().click());
  await act(() => page.locator('#table-runs td a').last().click());
  expect(await page.locator('main').innerText()).toMatch(/rival on two\/b.wcnf, seed 1.*feasible.*c <img src=x>/s);
  expect(await page.locator('#figure-trace .mark-line path').count()).toBe(1);
  const command = await page.locator('dd', { hasText: 'torchmsat rerun' }).textContent();
  const again = await execa('sh', ['-c', `torchmsat() { "$NODE" "$MAIN" "$@"; }\n${command}`], {
    env: { NODE: process.execPath, MAIN: main },
  });
  expect(again.stdout).toBe('o 8\no 5\nc <img src=x>\nv 01');
  await page.click('text=Its log');
  expect(await page.locator('body').innerText()).toMatch(/^o 8\no 5\n/);
  await act(() => page.goBack());
  expect([await page.locator('#run h2').count(), complaints]).toEqual([1, []]);
});

test('a page that lies outside its run folder holds no way there', () => {
  const wayFrom = (pageFolder) =>
    pack(reportOn(createMixedDataset()), { runFolder: '/home/someone/run', pageFolder }).results.runFolder;
  expect(['/home/someone/run/report', '/tmp/out/report'].map(wayFrom)).toEqual(['..', undefined]);
});

test('what is saved is what the files hold, whatever the window, under a name that says what it covers', async (context) => {
  const { page, act } = await open(context, 'comparison', {
    hash: '#families=f0&families=f1',
    viewport: { width: 500, height: 800 },
  });
  const save = async (selector) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(selector)]);
    return [download.suggestedFilename(), readFileSync(await download.path())];
  };
  const report = reportOn(toDataset(makeUpRuns()), { families: ['f0', 'f1'] });
  await act(() => page.click('nav >> text=Ranking by cost'));
  const table = tableOf(report, 'ranking');
  const figure = figureOf(report, 'sorted-scores');
  const { svg, width } = await drawFigure(figure, figure.chart);
  expect(svg).toContain('This covers only: f0, f1.');
  for (const [selector, name, content] of [
    ['#table-ranking [data-form=CSV]', 'ranking-f0-f1.csv', toCsv(table)],
    ['#table-ranking [data-form=LaTeX]', 'ranking-f0-f1.tex', toLatexTable(table)],
    ['#table-ranking [data-form=Markdown]', 'ranking-f0-f1.md', toMarkdown(toTable(table))],
    ['#figure-sorted-scores [data-form=SVG]', 'sorted-scores-f0-f1.svg', svg],
  ])
    expect((await save(selector)).map(String)).toEqual([name, content]);
  const [, png] = await save('#figure-sorted-scores [data-form=PNG]');
  expect(png.readUInt32BE(16)).toBe(3 * width);
});

test('names stay text, nothing is fetched, missing values sort last, and an emptied section says what it needs', async (context) => {
  const { page, url, act, complaints, requests } = await openPage(context, await pageOf(createMixedDataset()));
  expect(await page.locator('h1').textContent()).toContain(NASTY);
  expect(await page.locator('#answer:first-child + .warning').textContent()).toMatch(/^Unfinished/);
  await act(() => page.uncheck('[name=solvers][value=lsu]'));
  await act(() => page.click('nav >> text=Single runs'));
  for (let click = 0; click < 2; click++) await act(() => page.click('th >> text=Algorithm 1'));
  const shown = ['500000', '30', '9', '7', '5', '2', 'not run', 'not run'];
  expect((await cellsOf(page, 'raw-costs')).map((cells) => cells[3])).toEqual(shown);
  await act(() => page.click('[type=reset]'));
  expect(await page.locator('[aria-sort$=ending], img').count()).toBe(0);
  await act(() => page.goto(url + formatAddress({ section: 'anytime', choice: { solvers: ['lsu'] } })));
  await page.waitForSelector('.chosen');
  expect(await page.locator('main').innerText()).toContain('It needs two solvers');
  expect([complaints, requests]).toEqual([[], [url]]);
});

test("the paper's page needs no script at first, prints whole, and fits a phone in the dark", async (context) => {
  needPrograms(context, 'pdftotext');
  const still = await open(context, 'paper', { javaScriptEnabled: false });
  expect(await still.page.locator('#figure-comparison [stroke-linejoin]').count()).toBe(48);
  expect(await still.page.locator('#table-regret').innerText()).toContain('1983');
  const { page, act } = await open(context, 'paper', { viewport: { width: 390, height: 800 }, colorScheme: 'dark' });
  const measure = () => ({
    widest: Math.max(
      ...[...document.querySelectorAll('html, .scroll')].map((box) => box.scrollWidth - box.clientWidth),
    ),
    names: [...document.querySelectorAll('#table-regret tbody')].map(({ rows }) => rows[0].cells[0].textContent),
    background: getComputedStyle(document.body).backgroundColor,
  });
  expect(await page.evaluate(measure)).toEqual({ widest: 0, names: ['CB', 'CB', 'CB'], background: 'rgb(20, 20, 20)' });
  await page.setViewportSize({ width: 1280, height: 800 });
  const print = async () =>
    (await execa('pdftotext', ['-layout', '-', '-'], { input: await page.pdf({ format: 'A4' }) })).stdout;
  expect(await print()).toMatch(/A GPU gives lower costs.*PHP +16696( +[\d.]+){7} +38.1.*GPU, predicted/s);
  await act(() => page.goto(page.url() + formatAddress({ section: 'runs', choice: { families: ['GT'] } })));
  await page.waitForSelector('.more');
  expect(await print()).toMatch(/gt-50 +10 min/);
});

test.for([390, 1280])(
  'at %i px, no table of ten solvers is cut, and its parts have every column',
  async (width, context) => {
    const names = times(10, (place) => `Solver_with_preprocessing_${place}`);
    const runs = names.flatMap((name, rank) => ['a', 'b'].map((instance) => [instance, name, 1, [null, 1e9 + rank]]));
    const { page, act } = await openPage(context, await pageOf(createDataset(runs)), {
      viewport: { width, height: 800 },
    });
    for (const section of ['anytime', 'runs']) {
      await act(() => page.click(`nav [data-section=${section}]`));
      expect(
        await page.$$eval('.scroll', (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).length),
      ).toBe(0);
    }
    const labels = await page.locator('#table-raw-costs th').allTextContents();
    expect(labels.filter((label) => label.startsWith('Solver'))).toEqual(names);
  },
);

test('past its size, the page leaves the single runs to the files, and says so', async (context) => {
  const runs = times(30_002, (place) => [
    `i${place % 7}`,
    place % 2 ? 'lsu' : 'rc2',
    Math.floor(place / 14),
    [3 + (place % 2)],
  ]);
  const file = await pageOf(createDataset(runs));
  expect(readFileSync(file).length).toBeLessThan(1.5e6);
  const { page, act, complaints } = await openPage(context, file);
  expect(await page.locator('.warning').last().textContent()).toMatch(/at most 30,000 runs.* in results.csv alone/);
  await act(() => page.click('nav >> text=Ranking by cost'));
  expect((await cellsOf(page, 'pairs'))[0].slice(0, 3)).toEqual(['RC2', 'LSU', '7']);
  expect([await page.locator('td a, #filter').count(), complaints]).toEqual([0, []]);
});
