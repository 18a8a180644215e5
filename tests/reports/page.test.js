import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findProgram } from '../../dist/harness/solvers.js';
import { renderPage } from '../../dist/reports/page/page.js';
import { buildReport } from '../../dist/reports/report.js';
import { createFile } from '../helpers/cli.js';
import { createMixedDataset, NASTY } from '../helpers/datasets.js';
import { need } from '../helpers/needs.js';

test('the page works offline: charts, tooltips, filters and sorting, with no console error', async (context) => {
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
    .map((name) => findProgram(name))
    .find(Boolean);
  need(context, executablePath, 'chromium is not on the PATH');
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic', '--disable-gpu'] });
  onTestFinished(() => browser.close());
  const page = await (await browser.newContext({ offline: true })).newPage();
  const [complaints, requests] = [[], []];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  const url = pathToFileURL(createFile('index.html', renderPage(buildReport(createMixedDataset())))).href;
  await page.goto(url);

  const marks = (id) => page.locator(`#figure-${id} .role-mark.mark-symbol path`);
  const costs = () => page.locator('#table-raw-costs tbody tr:visible td:nth-child(4)').allTextContents();
  expect(await page.locator('main > section').first().getAttribute('id')).toBe('verdicts');
  expect(await page.locator('h1').textContent()).toBe(NASTY);
  expect(await page.locator('img').count()).toBe(0);
  for (const id of ['beside-published', 'cost-over-time', 'cactus'])
    await expect.poll(() => marks(id).count()).toBeGreaterThan(0);
  await expect.poll(() => marks('comparison').count()).toBe(12);
  await marks('cactus').last().hover();
  expect(await page.locator('#tooltip').textContent()).toContain(`series: ${NASTY}`);

  await page.selectOption('[name=group]', 'CB');
  await expect.poll(() => marks('comparison').count()).toBe(4);
  expect(await costs()).toEqual(['9', '5', '30', '7']);
  await page.locator('#table-raw-costs th', { hasText: 'torchmsat' }).click();
  expect(await costs()).toEqual(['5', '7', '9', '30']);
  await page.uncheck('[name=solver][value=lsu]');
  await expect.poll(() => marks('comparison').count()).toBe(2);
  expect(await page.locator('#table-raw-costs th:visible').allTextContents()).not.toContain('lsu');
  expect([complaints, requests]).toEqual([[], [url]]);
});
