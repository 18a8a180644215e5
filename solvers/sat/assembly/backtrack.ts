import { cutTrail, tick } from './assignment';
import { rewindBound } from './bound';
import { release } from './order';
import { rewindHead } from './propagate';
import { Decisions, Trail } from './state';

export function backtrack(keptLevel: i32, savesPhases: bool = true): void {
  if (keptLevel >= Trail.level) return;
  const from = Trail.levelEnds[keptLevel];
  for (let place = from; place < Trail.size; place++) {
    const literal = Trail.literals[place];
    Trail.values[literal] = Trail.values[literal ^ 1] = 0;
    if (savesPhases) Decisions.savedPhases[literal >> 1] = <u8>(~literal & 1);
    release(literal >> 1);
  }
  tick(Trail.size - from);
  cutTrail(keptLevel);
  rewindHead();
  rewindBound();
}
