import { expect, test } from 'vitest';
import { createFormula, evaluate, generate, InputError, solve } from '../../dist/index.js';

const pigeons = generate('php', 12);

test('solves a weighted formula, with a proof', async () => {
  const formula = createFormula({
    hard: [[1, 2]],
    soft: [
      { literals: [-1], weight: 3 },
      { literals: [-2], weight: 2n ** 62n },
    ],
  });
  expect(await solve(formula)).toMatchObject({
    status: 'optimal',
    cost: 3n,
    model: Uint8Array.of(1, 0),
    stoppedBy: 'optimum',
  });
});

test('reports refuted hard clauses, and no model', async () => {
  const result = await solve(createFormula({ hard: [[1], [-1]] }));
  expect([result.status, result.model]).toEqual(['unsatisfiable', undefined]);
});

test('gives no answer where it neither satisfies nor refutes the hard clauses', async () => {
  const hard = Array.from({ length: pigeons.clauseCount }, (_, c) => [
    ...pigeons.literals.subarray(pigeons.starts[c], pigeons.starts[c + 1]),
  ]);
  expect(await solve(createFormula({ hard }), { steps: 5000 })).toMatchObject({
    status: 'no-answer',
    stoppedBy: 'steps',
  });
});

test.each([
  [{ steps: 1234 }, { stoppedBy: 'steps', steps: 1234 }],
  [
    { steps: 1234, threads: 3 },
    { stoppedBy: 'steps', steps: 3702 },
  ],
  [{ target: 1 }, { stoppedBy: 'target', cost: 1n }],
  [
    { target: 1n, threads: 2 },
    { stoppedBy: 'target', cost: 1n },
  ],
  [{ patience: 5000 }, { stoppedBy: 'patience', cost: 1n }],
  [{ timeLimit: 0.2, without: ['counting'] }, { stoppedBy: 'time-limit' }],
  [{ signal: AbortSignal.abort() }, { stoppedBy: 'aborted' }],
  [
    { solver: 'torchmsat', steps: 10, learningRate: 0.1, init: 'uniform' },
    { stoppedBy: 'steps', status: 'feasible' },
  ],
])('stops as told by %o', async (options, expected) => {
  expect(await solve(pigeons, options)).toMatchObject(expected);
});

test("improvements fall strictly, and the caller's event loop runs meanwhile", async () => {
  const formula = generate('cb', 30);
  const stop = new AbortController();
  const costs = [];
  const onImprovement = ({ cost, model }) => {
    expect(evaluate(formula, model).cost).toBe(cost);
    costs.push(cost);
    // This solver cannot prove the optimum, so only a timer of the caller's ever ends the search.
    if (cost === 2n) setTimeout(() => stop.abort(), 20);
  };
  const options = { solver: 'torchmsat-plus', timeLimit: Infinity, threads: 2 };
  const result = await solve(formula, { ...options, signal: stop.signal, onImprovement });
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'aborted', cost: 2n });
  expect(costs.length).toBeGreaterThan(1);
  expect(costs.every((cost, place) => place === 0 || cost < costs[place - 1])).toBe(true);
});

test("a fault in the caller's callback rejects the promise", async () => {
  const onImprovement = () => {
    throw new Error('mine');
  };
  await expect(solve(pigeons, { onImprovement })).rejects.toThrow('mine');
});

test.each([
  [{ threads: 0 }, /threads to be a whole number from 1 to 256, got 0/],
  [{ timeLimit: '5' }, /timeLimit to be a number above 0, got "5"/],
  [{ timelimit: 5 }, /does not take the option timelimit/],
  [{ solver: 'rc2' }, /one of .*torchmsat-plus, torchmsat/],
])('refuses %o', async (options, message) => {
  const error = await solve(pigeons, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
