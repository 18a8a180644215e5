import type { Formula } from '../formula/formula.ts';
import { Encoding } from './encoding.ts';

const UP_LEFT_DOWN_RIGHT = [
  [-1, 0],
  [0, -1],
  [1, 0],
  [0, 1],
];

/** The mutilated chessboard: dominoes on a board of side 2 × size that lacks two opposite corners. */
export function generateChessboard(size: number): Formula {
  const encoding = new Encoding();
  const side = 2 * size;
  const cell = (row: number, column: number): number => row * side + column;
  const exists = (row: number, column: number): boolean =>
    Math.min(row, column) >= 0 && Math.max(row, column) < side && row + column > 0 && row + column < 2 * side - 2;

  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      if (!exists(row, column)) continue;
      const dominoes = UP_LEFT_DOWN_RIGHT.filter(([down, right]) => exists(row + down, column + right)).map(
        ([down, right]) => encoding.edge(cell(row, column), cell(row + down, column + right)),
      );
      if ((row + column) % 2 === 0) encoding.addAtMostOne(dominoes);
      else encoding.addClause(dominoes);
    }
  }
  return encoding.finish();
}
