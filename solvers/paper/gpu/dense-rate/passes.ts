/** A matrix too large for a processor's cache, and small enough for any device's buffer. */
export const MATRIX = { rows: 4096, columns: 8192 };

const MEASURED_MS = 1000;

/**
 * R of the paper's clock on a device: steps a second times matrix entries. `takeStep` does what a dense step spends
 * its time on, three products of `MATRIX` with a vector, and waits for them.
 */
export async function timeSteps(takeStep: () => Promise<unknown>): Promise<number> {
  await takeStep();
  const startTime = performance.now();
  let steps = 0;
  for (; performance.now() - startTime < MEASURED_MS; steps++) await takeStep();
  return (steps * MATRIX.rows * MATRIX.columns * 1000) / (performance.now() - startTime);
}
