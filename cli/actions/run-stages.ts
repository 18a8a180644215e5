// A study with a held-out side runs in two stages, since what runs there depends on the results of the other.
import { type Experiment, isPlannedFor } from '../../harness/experiment/experiment.ts';
import { type Execution, runExperiment } from '../../harness/run-experiment.ts';
import { type Survey, survey } from '../../harness/survey.ts';
import { listPicks } from '../../reports/ranking/study.ts';
import { loadDataset } from '../terminal/present.ts';

/** Any other experiment is one stage. */
export async function runStages(experiment: Experiment, execution: Execution): Promise<void> {
  const { folder, signal, observer, shard, redo } = execution;
  if (!hasTwoStages(experiment)) return runExperiment(experiment, execution);
  const first = withPicks(experiment, []);
  await runExperiment(first, { ...execution, redo: { ...redo, hasSequel: true } });
  if (signal.aborted || performance.now() >= (execution.deadline ?? Infinity)) return;
  if ((await survey(first, { folder, isForecast: true })).missing.length > 0) {
    if (shard)
      observer.notice(
        'Settings are picked once all shards are merged. Then "run" with --out MERGED does their held-out runs.',
      );
    return;
  }
  const dataset = loadDataset(folder);
  const picks = listPicks(dataset) ?? [];
  for (const { name, setting, keptFrom } of dataset.solvers) {
    if (!picks.includes(name) || keptFrom) continue;
    const isListed = experiment.solvers.some((solver) => solver.name === name);
    const remedy = ` It gets no new runs, as this command leaves it out. Put it back, or start the grid afresh with --redo ${JSON.stringify(setting?.of)}.`;
    observer.notice(`${name} is the best on the tuning side.${isListed ? '' : remedy}`);
  }
  await runExperiment(withPicks(experiment, picks), { ...execution, redo: { disturbed: redo?.disturbed } });
}

/** The runs of the first stage that has any left. */
export async function forecastStage(
  experiment: Experiment,
  request: Pick<Execution, 'folder' | 'shard' | 'redo'>,
): Promise<Survey & { awaitsPicks: boolean }> {
  const first = await survey(withPicks(experiment, []), { ...request, isForecast: true });
  const awaitsPicks = hasTwoStages(experiment);
  if (!awaitsPicks || first.missing.length > 0 || !first.earlier) return { ...first, awaitsPicks };
  const picks = listPicks({ ...loadDataset(request.folder), heldOut: first.manifest.heldOut }) ?? [];
  return { ...(await survey(withPicks(experiment, picks), { ...request, isForecast: true })), awaitsPicks: false };
}

function hasTwoStages({ heldOut, solvers }: Experiment): boolean {
  return heldOut !== undefined && solvers.some(({ setting }) => setting);
}

/** Of each grid, only these settings run on the held-out side. */
function withPicks(experiment: Experiment, picks: string[]): Experiment {
  const names = experiment.solvers.flatMap(({ name, setting }) => (!setting || picks.includes(name) ? name : []));
  const instances = experiment.instances.map((instance) =>
    hasTwoStages(experiment) && experiment.heldOut?.includes(instance.family ?? '')
      ? { ...instance, onlyFor: names.filter((name) => isPlannedFor(instance, name)) }
      : instance,
  );
  return { ...experiment, instances };
}
