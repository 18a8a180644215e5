// One task of a job array: task.js RUN_FOLDER BATCH_NAME. It does its runs one by one, as a local harness would.
import { hostname } from 'node:os';
import { runToExit } from '../../../solvers/runtime/process/exit.ts';
import { GiveUpRule } from '../../give-up.ts';
import { taskMemoryLimitMb } from '../../process/machine.ts';
import { Schedule } from '../../schedule.ts';
import { prepareSolver, type Readiness } from '../../solvers.ts';
import { describeMachine } from '../../store/provenance.ts';
import { appendRecord } from '../../store/records.ts';
import { executeLocally } from '../local.ts';
import { Spool } from './spool.ts';

await runToExit(async () => {
  const [folder, name] = process.argv.slice(2);
  const task = Number(process.env.SLURM_ARRAY_TASK_ID);
  const spool = new Spool(folder);
  const { experiment: given, instances, tasks } = spool.readBatch(name);
  const experiment = { ...given, memoryLimitMb: given.memoryLimitMb ?? taskMemoryLimitMb() };
  const runs = tasks[task];
  const readiness = new Map<string, Readiness>();
  for (const spec of experiment.solvers) {
    if (runs.some((run) => run.solver === spec.name))
      readiness.set(spec.name, await prepareSolver(spec, experiment.directory));
  }
  const node = { host: hostname(), cpu: describeMachine().cpu };
  const schedule = new Schedule(runs, new GiveUpRule(experiment, []), (record) =>
    appendRecord(spool.recordsPath(name, task), { ...record, node }),
  );
  await executeLocally({
    ...{ experiment, instances, schedule, readiness, folder, jobs: 1, signal: new AbortController().signal },
    onNotice: console.error,
  });
  return 0;
});
