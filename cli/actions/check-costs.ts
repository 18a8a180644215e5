import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../formula/errors.ts';
import { loadExperiment } from '../../harness/config/load.ts';
import { defaultJobs } from '../../harness/machine/cores.ts';
import { runExperiment } from '../../harness/run-experiment.ts';
import { prepareToWrite } from '../../harness/store/atomic.ts';
import { readBaseline, writeBaseline } from '../../reports/changes/baseline.ts';
import type { Conclusion, Rule } from '../../reports/changes/check.ts';
import { findFailures, formatForTerminal, formatSummary, holdAgainstBaseline } from '../../reports/changes/check.ts';
import { type Result, toResults } from '../../reports/changes/compare.ts';
import { refuseSmallBaseline } from '../../reports/changes/paired.ts';
import type { Dataset } from '../../reports/data/dataset.ts';
import { listContradictions } from '../../reports/data/warnings.ts';
import { print, printJson, tell, warn } from '../arguments/command.ts';
import { loadDataset } from '../terminal/present.ts';
import { untilSignalled } from '../terminal/signals.ts';

interface Check {
  config: string;
  baseline: string;
  update: boolean;
  jobs?: number;
  seeds?: number[];
  rule: Rule;
  json: boolean;
  /** The files that the summary is added to. */
  summaries: string[];
}

/** Runs an experiment afresh and holds its costs against a baseline. Returns the exit code. */
export async function checkCosts(check: Check): Promise<number> {
  const { config, baseline, update, jobs, seeds } = check;
  const expected = update ? [] : await readBaseline(baseline);
  if (check.rule === 'paired') refuseSmallBaseline(expected);
  for (const path of [...(update ? [baseline] : []), ...check.summaries]) prepareToWrite(path);
  const experiment = await loadExperiment(config, { seeds });
  for (const warning of experiment.warnings) warn(warning);
  const folder = mkdtempSync(join(tmpdir(), 'torchmsat-check-'));
  try {
    const observer = {
      notice: tell,
      start: ({ length }: unknown[]) => tell(`Checking ${length} run(s)…`),
    };
    const execution = {
      folder,
      executor: 'local',
      jobs: jobs ?? defaultJobs(experiment.memoryLimitMb),
      observer,
    } as const;
    const interrupted = await untilSignalled((signal) => runExperiment(experiment, { ...execution, signal }));
    if (interrupted) return interrupted;
    return conclude(loadDataset(folder), expected, check);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function warnOfTimeLimits({ rows }: Dataset): void {
  const timed = rows.filter(({ record, limit }) => (record?.wallSeconds ?? 0) >= limit).length;
  if (timed > 0)
    warn(`${timed} cost(s) were read at a time limit, so they depend on the machine. Give the solvers step budgets.`);
}

function conclude(dataset: Dataset, expected: Result[], { baseline, update, rule, json, summaries }: Check): number {
  const summarise = (conclusion: Conclusion): void => {
    for (const path of summaries) appendFileSync(path, formatSummary(dataset.title, conclusion));
    if (json) printJson({ passes: conclusion.passes, messages: conclusion.lines, ...conclusion.details });
  };
  warnOfTimeLimits(dataset);
  const failures = findFailures(dataset);
  if (failures) {
    summarise(failures);
    throw new InputError(formatForTerminal(failures).trimEnd());
  }
  const [warnings, found] = [listContradictions(dataset), toResults(dataset)];
  for (const warning of warnings) warn(warning);
  if (update) writeBaseline(baseline, found);
  const conclusion = update
    ? { passes: true, tables: [], lines: [`Wrote ${found.length} cost(s) to ${baseline}.`] }
    : holdAgainstBaseline(expected, found, rule);
  if (!json) print(formatForTerminal(conclusion));
  summarise({ ...conclusion, lines: [...warnings, ...conclusion.lines] });
  return conclusion.passes ? 0 : 1;
}
