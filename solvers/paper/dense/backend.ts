import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-wasm';

export async function useWasmBackend(): Promise<typeof tf> {
  // Production mode keeps TensorFlow.js from advertising its Node binding on the console.
  tf.env().set('PROD', true);
  await tf.setBackend('wasm');
  return tf;
}
