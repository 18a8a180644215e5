export const START_DISTRIBUTIONS = ['normal', 'uniform', 'near-zero'] as const;
export type StartDistribution = (typeof START_DISTRIBUTIONS)[number];

const NEAR_ZERO_DEVIATION = 0.01;

/** The start of Algorithm 1. Every engine takes it from here, so one seed means one start everywhere. */
export function drawStart(length: number, distribution: StartDistribution, seed: number): Float32Array {
  const uniform = createRandom(seed);
  // The Box–Muller transform.
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  const draw = { normal, uniform, 'near-zero': () => NEAR_ZERO_DEVIATION * normal() }[distribution];
  return new Float32Array(length).map(draw);
}

/** Uniform on [0, 1): a Weyl sequence through MurmurHash3's finaliser. */
export function createRandom(seed: number): () => number {
  let state = scramble(seed);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (scramble(state) >>> 0) / 2 ** 32;
  };
}

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
