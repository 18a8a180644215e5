import type { Formula } from '../formula/formula.ts';
import { Encoding, range } from './encoding.ts';

/** The pigeonhole principle: one more pigeon than holes, and no two in a hole. */
export function generatePigeonhole(holeCount: number): Formula {
  const encoding = new Encoding();
  const pigeons = range(holeCount + 1);
  const holes = range(holeCount);
  for (const pigeon of pigeons) encoding.addClause(holes.map((hole) => encoding.pair(pigeon, hole)));
  for (const hole of holes) encoding.addAtMostOne(pigeons.map((pigeon) => encoding.pair(pigeon, hole)));
  return encoding.finish();
}
