// How an experiment was run, in a paragraph that an author can paste. All of it comes from the records.

import { isOnPaperClock, limitsByClock, stepOptionsOf } from '../../harness/experiment/clock.ts';
import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { formatMachine } from '../../harness/experiment/invocation.ts';
import { groupBy, groupsOf } from '../../harness/experiment/look-up.ts';
import { describeDevice } from '../../solvers/runtime/process/launcher.ts';
import { count, formatLimit, joinSentences, listInWords } from '../formats/text.ts';
import { nameCheckers } from './certificates.ts';
import { type Dataset, didRun, listRecords, solversThatRan, withSolvers } from './dataset.ts';
import type { LabelledSolver } from './labels.ts';
import { familyOf } from './measures.ts';
import { describeMixedBuilds } from './warnings.ts';

/** A paragraph for the experiment's own solvers, and one for those of each stored run. */
export function describeMethods(dataset: Dataset): string[] {
  return [...groupBy(dataset.solvers, ({ storedIn }) => storedIn?.name)].map(([source, solvers]) => {
    const { storedIn } = solvers[0];
    const part = withSolvers(dataset, (solver) => solvers.includes(solver));
    if (!storedIn) return describeMethod(part);
    const stored = { ...part, heldOut: undefined, invocations: storedIn.invocations };
    return `${describeMethod(stored, `The stored run "${source}"`)} Its times to a proof or to the best cost are not ranked.`;
  });
}

/** `subject` opens its first sentence. */
export function describeMethod(dataset: Dataset, subject = 'This run'): string {
  const solvers = solversThatRan(dataset);
  const rows = dataset.rows.filter(didRun);
  const records = listRecords({ ...dataset, rows });
  if (records.length === 0) return '';
  const { wall, paper } = limitsByClock({ ...dataset, solvers });
  const rowsOf = groupBy(
    rows.filter(({ status }) => status !== 'skipped'),
    ({ solver }) => solver,
  );
  const instancesOf = ({ name }: LabelledSolver): InstanceInfo[] => [
    ...new Set(rowsOf.get(name)?.map(({ instance }) => instance)),
  ];
  const alike = groupBy(
    solvers,
    (solver) =>
      `${isOnPaperClock(solver)} ${stepOptionsOf(solver).steps} ${instancesOf(solver).map(({ name }) => name)}`,
  );
  const parts = [...alike.values()].map((own) => {
    const isOnSteps = isOnPaperClock(own[0]);
    const { steps } = stepOptionsOf(own[0]);
    const instances = instancesOf(own[0]);
    const families = new Set(instances.map(familyOf)).size;
    const limits = listInWords(((isOnSteps ? paper : wall) ?? []).map(formatLimit));
    return (
      `${listInWords(nameAll(own))} on ${count(instances.length, instances.every(isPaperInstance) ? 'generated instance' : 'instance')}` +
      `${families > 1 ? ` of ${families} families` : ''}, for ${limits} ` +
      (isOnSteps ? "on the paper's clock, which counts steps" : 'of wall time from the start of the process') +
      (steps === undefined ? '' : `, and for at most ${count(steps, 'step')} by the solver's own count`)
    );
  });
  const distinct = (texts: (string | number | undefined)[]): string =>
    listInWords([...new Set(texts)].flatMap((text) => (text === undefined ? [] : String(text))));
  const { invocations } = dataset;
  const local = invocations.filter(({ executor }) => executor === 'local');
  // A machine that was confined to some of its cores is the same machine.
  const machines = groupsOf(local, ({ machine }) => machine.cpu + machine.system).map((same) =>
    formatMachine({ ...same[0].machine, cores: Math.max(...same.map(({ machine }) => machine.cores)) }),
  );
  const hardware = distinct([
    ...machines,
    ...records.map(({ node }) => node && `cluster nodes with ${node.cpu}`),
    ...records.map(({ device }) => device && describeDevice(device)),
  ]);
  // A solver of this package has the harness's version.
  const foreign = solvers.filter(
    ({ version }) => version && !invocations.some(({ versions }) => versions.harness === version),
  );
  const versions = [...groupBy(foreign, ({ version }) => version)].map(
    ([version, own]) => `${version} for ${listInWords(nameAll(own))}`,
  );
  const memory = distinct(records.map(({ memoryLimitMb }) => memoryLimitMb));
  const mostCores = solvers.reduce((most, { cores = 1 }) => Math.max(most, cores), 1);
  const disturbed = records.filter((one) => one.disturbed);
  return joinSentences(
    `${subject} has ${parts.join('; and ')}, with ${count(new Set(rows.map(({ seed }) => seed)).size, 'seed')}.`,
    dataset.heldOut &&
      `The families ${listInWords(dataset.heldOut.filter((name) => dataset.instances.some(({ family }) => family === name)))} were held out, and the ranking is judged on those alone; of each grid, only the setting that was best on the others ran there.`,
    `Each run had ${mostCores > 1 ? `up to ${mostCores} cores` : 'one core'}${memory && ` and a memory limit of ${memory} MiB`}` +
      `${local.length > 0 ? `, with at most ${count(Math.max(...local.map(({ jobs }) => jobs)), 'run')} at a time` : ''}.`,
    hardware && `The hardware was ${hardware}.`,
    invocations.length > 0 &&
      `The harness was torchmsat-harness ${distinct(invocations.map(({ versions }) => versions.harness))}${describeCommits(dataset)}` +
        ` on Node ${distinct(invocations.map(({ versions }) => versions.node))}.`,
    versions.length > 0 && `The solvers' versions were ${versions.join('; ')}.`,
    "The harness recomputed every cost from the solver's model as the run ended.",
    records.some(({ proof }) => proof?.checker) &&
      `An optimum is called certified only if ${nameCheckers(records)} verified its proof after the run, with no assumptions.`,
    describeMixedBuilds(dataset, records),
    rows.some(({ doubt }) => doubt) &&
      'A claim that is in doubt, since a listed cost contradicts it, does not count as a proof.',
    disturbed.length > 0 &&
      `Other work on the machine disturbed ${count(disturbed.length, 'run')}, and no conclusion rests on what they may have lost.`,
  );
}

function nameAll(solvers: LabelledSolver[]): string[] {
  return [...groupBy(solvers, ({ setting, label }) => setting?.of ?? label)].map(([name, own]) =>
    own[0].setting ? `${count(own.length, 'setting')} of ${name}` : name,
  );
}

function describeCommits({ invocations }: Dataset): string {
  const commits = [...new Set(invocations.flatMap(({ versions }) => versions.commit ?? []))];
  if (commits.length === 0) return '';
  return commits.length > 2 ? ` (${commits.length} commits)` : ` (commit ${listInWords(commits)})`;
}
