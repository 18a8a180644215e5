import { countEmptyClauses, type Formula, type Model } from '../../../../formula/formula.ts';
import { type Descent, roundPoint, type Snapshot } from '../../descent.ts';
import type { Gpu } from './gpu.ts';
import { type Dispatch, loadProgram, type Program, TALLY, VARIABLE } from './program.ts';

export async function createWebGpuDescent(
  gpu: Gpu,
  formula: Formula,
  starts: Float32Array,
  learningRate: number,
): Promise<Descent> {
  const descent = new WebGpuDescent(gpu, await loadProgram(gpu, formula, starts, learningRate), formula);
  await descent.run((dispatch) => {
    dispatch('activate', 0);
    dispatch('score_clauses', 0);
  });
  return descent;
}

/** Algorithm 1 from one or more starts at once. The device tracks each start's best point at every step. */
class WebGpuDescent implements Descent {
  steps = 0;
  bestCost: bigint | undefined;
  readonly lowerBound: bigint;
  private readonly variableCount: number;
  /** Where the best point is. The current point is saved only by the step that leaves it. */
  private best = { start: 0, field: VARIABLE.x };
  private costOfFirstStart = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly program: Program,
    formula: Formula,
  ) {
    this.lowerBound = countEmptyClauses(formula);
    this.variableCount = formula.variableCount;
  }

  advance(maxSteps: number): Promise<void> {
    return this.run((dispatch) => {
      for (const end = this.steps + maxSteps; this.steps < end; this.steps++) {
        dispatch('move_variables', this.steps % 2);
        dispatch('score_clauses', (this.steps + 1) % 2);
      }
    });
  }

  /** Submits dispatches, and reads back the tallies. */
  async run(record: (dispatch: Dispatch) => void): Promise<void> {
    const tallies = new Uint32Array(
      await this.gpu.checked(() => {
        this.program.submit(record);
        return this.gpu.read(this.program.tallies);
      }),
    );
    let lowest = Infinity;
    for (let start = 0; 2 * start * TALLY.words < tallies.length; start++) {
      const tally = tallies.subarray((2 * start + (this.steps % 2)) * TALLY.words);
      const [cost, bestCost] = [tally[TALLY.cost], tally[TALLY.bestCost]];
      if (start === 0) this.costOfFirstStart = cost;
      if (Math.min(cost, bestCost) >= lowest) continue;
      lowest = Math.min(cost, bestCost);
      this.best = { start, field: cost < bestCost ? VARIABLE.x : VARIABLE.bestX };
    }
    this.bestCost = BigInt(lowest);
  }

  async bestModel(): Promise<Model> {
    return roundPoint(await this.readField(this.best.start, this.best.field));
  }

  /** Of the first start. */
  async snapshot(): Promise<Snapshot> {
    await this.run((dispatch) => dispatch('expose_gradient', this.steps % 2));
    return {
      point: await this.readField(0, VARIABLE.x),
      gradient: await this.readField(0, VARIABLE.gradient),
      cost: this.costOfFirstStart,
    };
  }

  close(): void {
    this.program.destroy();
  }

  private async readField(start: number, field: number): Promise<Float32Array> {
    const bytes = 4 * VARIABLE.words * this.variableCount;
    const words = new Float32Array(
      await this.gpu.checked(() => this.gpu.read(this.program.variables, start * bytes, bytes)),
    );
    return new Float32Array(this.variableCount).map((_, variable) => words[VARIABLE.words * variable + field]);
  }
}
