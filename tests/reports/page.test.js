import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderPage } from '../../dist/reports/page/page.js';
import { buildReport } from '../../dist/reports/report.js';
import { openPage } from '../helpers/browser.js';
import { createFile } from '../helpers/cli.js';
import { createMixedDataset, NASTY } from '../helpers/datasets.js';
import { createExperiment, HONEST, script, WEIGHTED } from '../helpers/experiments.js';

const PATIENT = { timeout: 20_000 };

test('the page works offline: charts, tooltips, filters and sorting, with no console error', async (context) => {
  const file = createFile('index.html', renderPage(buildReport(createMixedDataset())));
  const { page, url, complaints, requests } = await openPage(context, file);

  const marks = (id) => page.locator(`#figure-${id} .role-mark.mark-symbol path`);
  const costs = () => page.locator('#table-raw-costs tbody tr:visible td:nth-child(4)').allTextContents();
  expect(await page.locator('main > figure, main > section').first().getAttribute('id')).toBe('answer');
  expect(await page.locator('h1').textContent()).toBe(NASTY);
  expect(await page.locator('img').count()).toBe(0);
  for (const id of ['beside-published', 'cost-over-time', 'cactus'])
    await expect.poll(() => marks(id).count(), PATIENT).toBeGreaterThan(0);
  await expect.poll(() => marks('comparison').count(), PATIENT).toBe(12);
  await marks('cactus').last().hover();
  expect(await page.locator('#tooltip').textContent()).toContain(`series: ${NASTY}`);

  const shownRegret = () => page.locator('#table-regret-optimum:visible, #table-mean-cost:visible').getAttribute('id');
  expect(await shownRegret()).toBe('table-regret-optimum');
  await page.selectOption('.switch', 'table-mean-cost');
  expect(await shownRegret()).toBe('table-mean-cost');

  await page.selectOption('[name=group]', 'CB');
  await expect.poll(() => marks('comparison').count(), PATIENT).toBe(4);
  expect(await costs()).toEqual(['9', '5', '30', '7']);
  await page.locator('#table-raw-costs th', { hasText: 'torchmsat' }).click();
  expect(await costs()).toEqual(['5', '7', '9', '30']);
  await page.uncheck('[name=solver][value=lsu]');
  await expect.poll(() => marks('comparison').count(), PATIENT).toBe(2);
  expect(await page.locator('#table-raw-costs th:visible').allTextContents()).not.toContain('lsu');
  expect([complaints, requests]).toEqual([[], [url]]);
});

test("a user's experiment opens with its answer, leads from a mean to a run, and never mentions the paper", async (context) => {
  const rival = script('rival', 'echo o 8; sleep 0.2; echo o 5; echo "c <img src=x>"; echo v 01', { models: 'at-end' });
  const files = { 'set/one/a.wcnf': WEIGHTED, 'set/two/b.wcnf': WEIGHTED };
  const experiment = createExperiment({ instances: [{ files: 'set' }], solvers: [HONEST, rival] }, files);
  const { stdout } = await experiment.run();
  expect(stdout).toMatch(/^At 30 s, on 2 instances of 2 families, honest leads rival by 0.333 .* could be noise/);
  const { page, complaints } = await openPage(context, join(experiment.out, 'report/index.html'));
  expect(await page.locator('main > section').first().getAttribute('id')).toBe('answer');
  for (const id of ['sorted-scores', 'head-to-head', 'family-scores', 'score-over-time']) {
    await page.locator(`#figure-${id} svg`).waitFor();
    for (const form of ['png', 'svg', 'vl.json'])
      expect(readFileSync(join(experiment.out, `report/figures/${id}.${form}`)).length).toBeGreaterThan(500);
  }
  expect(await page.locator('#figure-score-over-time').textContent()).toContain('rival (claimed)');
  expect(stdout + (await page.locator('body').innerText())).not.toMatch(/paper/i);

  await page.locator('#table-families tr[data-group=two] td').last().click();
  await page.locator('#table-raw-costs tbody tr:visible td').last().click();
  expect(await page.locator('#run').innerText()).toMatch(
    /rival on two\/b.wcnf, seed 1.*feasible.*sh -c .* two\/b.wcnf 1 30.*s: 5.*s: 8.*c <img src=x>/s,
  );
  await page.locator('#run a').first().click();
  expect(await page.locator('body').innerText()).toMatch(/^o 8\no 5\n/);
  expect(complaints).toEqual([]);
});
