// The host's side of sparse.wgsl and dense.wgsl: how W lies on the device, and how its products are spread over threads.
import type { Formula } from '../../../../formula/formula.ts';
import { indexOccurrences } from '../../../../formula/occurrences.ts';
import { listBlocks } from '../blocks.ts';
import type { Gpu } from './gpu.ts';

export const WORKGROUP_SIZE = 256;
const GATHERS_PER_LANE = 4;
/** One thread adds up its lanes' sums, from the workgroup's memory. */
const MOST_LANES = 32;
const LONGEST_SHORT_CLAUSE = 8;
const COLUMNS_PER_WORKGROUP = 32;
/** Every device allows a buffer of 128 MiB. A block's has two words before its entries. */
const BLOCK_BYTES = 2 ** 27 - 8;

export interface Launch {
  kernel: string;
  threads: number;
  /** Which of the matrix's parts is bound. By default the first. */
  part?: number;
}

export interface Matrix {
  shader: string;
  constants: Record<string, number>;
  /** Each part's buffers, in the order of their bindings. */
  parts: GPUBuffer[][];
  move: Launch[];
  score: Launch[];
}

export function shapeSparse({ variableCount, clauseCount, starts, literals }: Formula): {
  constants: Record<'variable_lanes' | 'clause_lanes' | 'longest_short_clause', number>;
  longClauses: number[];
} {
  const longClauses: number[] = [];
  let longLiterals = 0;
  for (let clause = 0; clause < clauseCount; clause++) {
    const length = starts[clause + 1] - starts[clause];
    if (length <= LONGEST_SHORT_CLAUSE) continue;
    longClauses.push(clause);
    longLiterals += length;
  }
  const constants = {
    variable_lanes: countLanes(literals.length / variableCount),
    clause_lanes: countLanes(longLiterals / Math.max(longClauses.length, 1)),
    longest_short_clause: LONGEST_SHORT_CLAUSE,
  };
  return { constants, longClauses };
}

export function uploadSparse(gpu: Gpu, formula: Formula): Matrix {
  const { constants, longClauses } = shapeSparse(formula);
  const { starts, clauses } = indexOccurrences(formula);
  const parts = [
    concatenate(formula.starts, longClauses),
    formula.literals,
    concatenate(
      starts.map((start) => starts.length + start),
      clauses,
    ),
  ];
  const shortThreads = WORKGROUP_SIZE * Math.ceil(formula.clauseCount / WORKGROUP_SIZE);
  return {
    shader: 'sparse.wgsl',
    constants,
    parts: [parts.map((content) => gpu.createBuffer(content))],
    move: [{ kernel: 'move_variables', threads: formula.variableCount * constants.variable_lanes }],
    score: [{ kernel: 'score_clauses', threads: shortThreads + longClauses.length * constants.clause_lanes }],
  };
}

export async function uploadDense(gpu: Gpu, formula: Formula, blockBytes = BLOCK_BYTES): Promise<Matrix> {
  const { variableCount } = formula;
  const blocks = listBlocks(formula, blockBytes);
  const parts: GPUBuffer[][] = [];
  for (const { firstClause, width, places, signs } of blocks) {
    const content = new Float32Array(2 + variableCount * width);
    new Uint32Array(content.buffer).set([firstClause, width]);
    for (const [entry, place] of places.entries()) content[2 + place] = signs[entry];
    parts.push([gpu.createBuffer(content)]);
    // The host then holds one block at a time.
    await gpu.flush();
  }
  const lanes = countLanes(blocks[0].width);
  return {
    shader: 'dense.wgsl',
    constants: { variable_lanes: lanes, columns_per_workgroup: COLUMNS_PER_WORKGROUP },
    parts,
    move: [
      ...blocks.map((_, part) => ({ kernel: 'gather_block', threads: variableCount * lanes, part })),
      { kernel: 'move_variables', threads: variableCount },
    ],
    score: blocks.map(({ width }, part) => ({
      kernel: 'score_block',
      threads: (width * WORKGROUP_SIZE) / COLUMNS_PER_WORKGROUP,
      part,
    })),
  };
}

/** A power of two, so that lanes fill a workgroup evenly. */
function countLanes(gathers: number): number {
  return Math.min(2 ** Math.ceil(Math.log2(Math.max(gathers / GATHERS_PER_LANE, 1))), MOST_LANES);
}

function concatenate(head: ArrayLike<number>, tail: ArrayLike<number>): Uint32Array {
  const whole = new Uint32Array(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}
