import * as tf from '@tensorflow/tfjs';
import { MATRIX, timeSteps } from './passes.ts';

/** On TensorFlow.js's current back end. */
export async function measureWithTensors(): Promise<number> {
  const W = tf.ones([MATRIX.rows, MATRIX.columns]);
  const x = tf.ones([1, MATRIX.rows]);
  const rate = await timeSteps(async () =>
    tf.tidy(() => tf.matMul(W, tf.transpose(tf.add(tf.matMul(x, W), tf.matMul(tf.neg(x), W)))).dataSync()),
  );
  tf.dispose([W, x]);
  return rate;
}
