// The stored run, where it stands in beside an experiment's own runs on the paper's clock.
import { isReplay } from '../../harness/experiment/clock.ts';
import { type Dataset, isControl, solversThatRan } from '../data/dataset.ts';
import type { Archive } from './archive.ts';
import { listReplays, type Match, matchPublished, type Replay } from './replay.ts';

/** Algorithm 1 takes long on the paper's clock, so beside the authors' procedure the stored run stands in for it. */
export function withAlgorithmOne(replays: Replay[], { stored, published }: Archive): Replay[] {
  if (replays.length === 0 || !replays.every(({ solver }) => isReplay(solver))) return replays;
  const printed = listReplays(stored, published).filter(({ solver }) => !isReplay(solver));
  return [...replays, ...printed.map((one) => cutTo(replays[0], markStored(one, 'Algorithm 1')))];
}

export function markStored({ solver, matches }: Replay, nameInCsv = solver.name): Replay {
  const labels = { label: `${solver.label}, stored run`, csvLabel: `${nameInCsv} (stored run)` };
  return { solver: { ...solver, ...labels }, matches, isStored: true };
}

/** Each control on the instances and limits of a replay: from the same experiment if it has them all, else stored. */
export function listControlsBeside(replay: Replay, dataset: Dataset, archive: Archive): Replay[] {
  const [own, stored] = [dataset, archive.stored].map((data) =>
    matchPublished(data, solversThatRan(data).filter(isControl), archive.published),
  );
  return stored.map((control) => {
    const { name } = control.solver;
    const here = own.find(({ solver }) => solver.name === name);
    const found = new Set(here?.matches.map(keyOf));
    const isWhole = here && replay.matches.every((match) => found.has(keyOf(match)));
    return cutTo(replay, isWhole ? here : markStored(control));
  });
}

function cutTo(model: Replay, replay: Replay): Replay {
  const wanted = new Set(model.matches.map(keyOf));
  return { ...replay, matches: replay.matches.filter((match) => wanted.has(keyOf(match))) };
}

function keyOf({ row }: Match): string {
  return `${row.instance.name} ${row.limit}`;
}
