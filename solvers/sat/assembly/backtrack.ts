import { cutTrail, level, levelEnds, tick, trail, trailSize, values } from './assignment';
import { rewindBound } from './bound';
import { release } from './order';
import { saved } from './phases';
import { rewindHead } from './propagate';
import { rewindRepair } from './repair';

export function backtrack(keptLevel: i32): void {
  if (keptLevel >= level) return;
  const from = levelEnds[keptLevel];
  for (let place = from; place < trailSize; place++) {
    const literal = trail[place];
    values[literal] = values[literal ^ 1] = 0;
    saved[literal >> 1] = <u8>(~literal & 1);
    release(literal >> 1);
  }
  tick(trailSize - from);
  cutTrail(keptLevel);
  rewindHead();
  rewindBound();
  rewindRepair();
}
