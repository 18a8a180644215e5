import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packagePath } from '../harness/experiment/package-path.ts';
import { type Part, tabulate } from './part.ts';

const ROUNDS = 21;

/** The whole of `solve` on three clauses, against a Node that does nothing. They take turns. */
export const benchmarkStartUp: Part = async ({ scratch, against }) => {
  const file = join(scratch, 'three.wcnf');
  writeFileSync(file, 'h 1 2 0\n3 -1 0\n2 -2 0\n');
  const commands: Record<string, string[]> = {
    'Bare Node': ['--eval', '0'],
    solve: [packagePath('dist', 'cli', 'main.js'), 'solve', file],
    ...(against && { [`solve of ${against}`]: [resolve(against, 'dist/cli/main.js'), 'solve', file] }),
  };
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(commands).map(time));
  const medians = Object.keys(commands).map(
    (_, place) => rounds.map((round) => round[place]).sort((low, high) => low - high)[ROUNDS >> 1],
  );
  const rows = Object.keys(commands).map((name, place) => [name, medians[place], medians[place] / medians[0]]);
  return [tabulate(`The median of ${ROUNDS} starts`, ['', 'Milliseconds', 'Against bare Node'], rows)];
};

function time(args: string[]): number {
  const start = performance.now();
  spawnSync(process.execPath, args);
  return performance.now() - start;
}
