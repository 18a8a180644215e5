import * as tf from '@tensorflow/tfjs';
import { countEmptyClauses, type Formula, type Model } from '../../../../formula/formula.ts';
import { negatedLengths } from '../../dense/matrix.ts';
import { ADAM, type Descent, roundPoint, type Snapshot } from '../../descent.ts';
import type { Products } from './products.ts';

/** Vectors are columns; the costs are scalars. The gradient and the cost belong to `x`. */
type State = Record<'x' | 'm' | 'v' | 'gradient' | 'cost' | 'bestX' | 'bestCost', tf.Tensor>;

/** Algorithm 1 in tensor operations, on whichever back end is current. Only `advance`'s end reads from the device. */
export class TensorDescent implements Descent {
  steps = 0;
  bestCost: bigint;
  readonly lowerBound: bigint;
  private readonly s: tf.Tensor2D;
  private state: State;

  constructor(
    formula: Formula,
    private readonly products: Products,
    start: Float32Array,
    private readonly learningRate: number,
  ) {
    this.lowerBound = countEmptyClauses(formula);
    this.s = tf.tensor2d(negatedLengths(formula), [formula.clauseCount, 1]);
    this.state = tf.tidy(() => {
      const x = tf.tensor2d(start, [start.length, 1]);
      const { gradient, cost } = this.observe(x);
      return { x, m: tf.zerosLike(x), v: tf.zerosLike(x), gradient, cost, bestX: x.clone(), bestCost: cost.clone() };
    });
    this.bestCost = this.readBestCost();
  }

  advance(maxSteps: number): void {
    for (let step = 0; step < maxSteps; step++) {
      const previous = this.state;
      this.state = tf.tidy(() => this.step(previous, ++this.steps));
      tf.dispose(previous);
    }
    this.bestCost = this.readBestCost();
  }

  bestModel(): Model {
    return roundPoint(this.state.bestX.dataSync());
  }

  snapshot(): Snapshot {
    const { x, gradient, cost } = this.state;
    return {
      point: Float32Array.from(x.dataSync()),
      gradient: Float32Array.from(gradient.dataSync()),
      cost: cost.dataSync()[0],
    };
  }

  close(): void {
    tf.dispose([this.state, this.s, this.products.tensors]);
  }

  private step(before: State, stepNumber: number): State {
    const { beta1, beta2, epsilon } = ADAM;
    const m = tf.add(tf.mul(before.m, beta1), tf.mul(before.gradient, 1 - beta1));
    const v = tf.add(tf.mul(before.v, beta2), tf.mul(tf.square(before.gradient), 1 - beta2));
    const spread = tf.add(tf.sqrt(tf.div(v, 1 - beta2 ** stepNumber)), epsilon);
    const x = tf.sub(before.x, tf.div(tf.mul(m, this.learningRate / (1 - beta1 ** stepNumber)), spread));
    const { gradient, cost } = this.observe(x);
    const bestX = tf.where(tf.less(cost, before.bestCost), x, before.bestX);
    return { x, m, v, gradient, cost, bestX, bestCost: tf.minimum(cost, before.bestCost) };
  }

  /** The gradient is written out, because scatterND has no automatic one. */
  private observe(x: tf.Tensor): Pick<State, 'gradient' | 'cost'> {
    const tanh = tf.tanh(x);
    const rounded = tf.sub(tf.mul(tf.cast(tf.greater(x, 0), 'float32'), 2), 1);
    const [f, roundedSums] = tf.split(this.products.toClauses(tf.concat([tanh, rounded], 1) as tf.Tensor2D), 2, 1);
    const violated = tf.cast(tf.equal(roundedSums, this.s), 'float32');
    const cost = tf.sum(violated);
    const slope = tf.mul(tf.sub(1, tf.square(tanh)), tf.div(2, tf.maximum(cost, 1)));
    return { gradient: tf.mul(this.products.toVariables(tf.mul(f, violated)), slope), cost };
  }

  private readBestCost(): bigint {
    return BigInt(this.state.bestCost.dataSync()[0]);
  }
}
