import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RunRecord, TracePoint } from '../harness/experiment/record.ts';
import { findProgram } from '../harness/process/programs.ts';
import { FORMAT_VERSION } from '../harness/store/manifest.ts';
import { type Dataset, toDataset } from '../reports/data/dataset.ts';
import { renderPage } from '../reports/page/page.ts';
import { buildReport } from '../reports/report.ts';
import { createRandom } from '../solvers/runtime/random.ts';
import { type Benchmark, tabulate } from './benchmark.ts';

/** How soon Chromium shows the page of a large experiment with made-up results, and how soon it answers. */
export const benchmarkPage: Benchmark = async ({ scratch }) => {
  const executablePath = findProgram('chromium-headless-shell') ?? findProgram('chromium');
  if (!executablePath) return ['It needs chromium or chromium-headless-shell on the PATH.'];
  const file = join(scratch, 'index.html');
  writeFileSync(file, await renderPage(buildReport(makeUpResults())));
  const browser = await (await import('playwright-core')).chromium.launch({
    executablePath,
    args: ['--disable-quic', '--disable-gpu'],
  });
  try {
    const page = await (await browser.newContext({ offline: true })).newPage();
    const time = async (
      name: string,
      act: () => Promise<unknown>,
      goal = 'main[aria-busy=false]',
    ): Promise<[string, number]> => {
      const startTime = performance.now();
      await act();
      await page.waitForSelector(goal);
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
      const seconds = (performance.now() - startTime) / 1000;
      await page.waitForTimeout(2000);
      return [name, seconds];
    };
    const click = (selector: string) => (): Promise<void> =>
      page.$eval(selector, (control) => (control as HTMLElement).click());
    const rows = [
      await time('Open, to the first figure', () => page.goto(pathToFileURL(file).href), 'figure svg'),
      await time('Open again, until it can compute', () => page.reload()),
      await time('Hide a solver', click('[name=solvers]')),
      await time('Hide a limit', click('[name=limits][value="300"]')),
      await time('Hide a family', click('[name=families]')),
    ];
    for (const section of ['anytime', 'families', 'time', 'runs']) {
      rows.push(await time(`Open the section ${section}`, click(`[data-section=${section}]`)));
      rows.push(await time('  and change the filter there', click('[name=solvers]')));
    }
    rows.push(await time('Open a run', click('#table-raw-costs td a')));
    const size = `${(statSync(file).size / 2 ** 20).toFixed(1)} MiB`;
    return [
      tabulate(`A page of 1,000 instances, 10 solvers and 3 limits (${size})`, ['Until it is drawn', 'Seconds'], rows),
    ];
  } finally {
    await browser.close();
  }
};

function makeUpResults(): Dataset {
  const random = createRandom(1);
  const limits = [10, 60, 300];
  const instances = Array.from({ length: 1000 }, (_, place) => ({
    name: `instance-${place}.wcnf`,
    family: `family ${place % 50}`,
    sha256: String(place),
    variables: 1000,
    clauses: Math.ceil(10 ** (3 + 3 * random())),
  }));
  const solvers = Array.from({ length: 10 }, (_, place) => ({ name: `solver ${place}`, solver: 'rc2', options: {} }));
  const records = instances.flatMap(({ name: instance, clauses }) =>
    solvers.map(({ name: solver }, rank): RunRecord => {
      const finalCost = clauses * (1 + (random() * rank) / 20);
      const trace = Array.from(
        { length: 30 },
        (_, step): TracePoint => [
          Number((0.1 * 1.3 ** step).toFixed(3)),
          (finalCost * (1 + (29 - step) / 10)).toFixed(0),
        ],
      );
      return {
        instance,
        solver,
        seed: 1,
        limits,
        status: 'feasible',
        trace,
        wallSeconds: 300,
        stderrTail: 'c a line of output\n'.repeat(100),
      };
    }),
  );
  return toDataset({
    manifest: { formatVersion: FORMAT_VERSION, name: 'large', limits, seeds: [1], instances, solvers, invocations: [] },
    records,
  });
}
