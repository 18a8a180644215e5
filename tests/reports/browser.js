import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { findProgram } from '../../dist/harness/process/programs.js';
import { need } from '../helpers/needs.js';

/** The tests of a file share it. Each page has a profile of its own. */
let browser;
afterAll(() => browser?.close());

/** Opens a file in Chromium with no network, and collects what the page logs, throws and asks for. */
export async function openPage(context, path, { hash = '', ...options } = {}) {
  const executablePath = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome']
    .map((name) => findProgram(name))
    .find(Boolean);
  need(context, executablePath, 'chromium is not on the PATH');
  browser ??= await chromium.launch({ executablePath, args: ['--disable-quic', '--disable-gpu'] });
  const profile = await browser.newContext({ offline: true, ...options });
  onTestFinished(() => profile.close());
  const page = await profile.newPage();
  const complaints = [];
  const requests = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  const url = pathToFileURL(path).href;
  await page.goto(url + hash);
  /** Does something, and waits until the page shows the view that follows. */
  const act = async (action = () => {}) => {
    await action();
    await page.waitForSelector('main[aria-busy=false]');
  };
  if (options.javaScriptEnabled !== false) await act();
  return { page, url, act, complaints, requests };
}
