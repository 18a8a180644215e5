import { drawCase, withOracle } from '../../dist/bench/soundness/cases.js';
import { needPysat } from './needs.js';

let cases;

/** 100 seeded formulas, with their optima from RC2. */
export async function drawCases(context) {
  await needPysat(context);
  cases ??= withOracle(async (ask) => {
    const drawn = [];
    for (let seed = 0; seed < 100; seed++) drawn.push(await drawCase(seed, ask));
    return drawn;
  });
  return cases;
}
