// Rewrites a formula's hard clauses into fewer, with fewer variables: what the host may call.
import { allocate } from '../../runtime/wasm/assembly/arrays';
import { clauseCount, literals, starts, toDimacs, variableCount } from '../../runtime/wasm/assembly/clauses';
import { List } from '../../runtime/wasm/assembly/growing-list';
import { literalAt, load, nextAfter, pool, signatureOf, sizeOf, work } from './clause-set';
import { eliminateAll, extensionStack } from './eliminate';
import { probe } from './probe';
import { subsumeFrom } from './subsume';

export { convertDimacsLiterals, literals, reserveClauses, starts } from '../../runtime/wasm/assembly/clauses';
export { keepDerivations } from './clause-set';
export { listSteps } from './steps';

/** The parts of the budget that probing and the first round of subsumption may use. */
const PROBING_SHARE: f64 = 0.1;
const SUBSUMPTION_SHARE: f64 = 0.1;
/** The second round of eliminations may add so many clauses for each, which takes counters apart. */
const GROWTH = 8;

/** The variables of the soft clauses stay. The budget is in visits of clauses and literals. */
export function rewrite(hardCount: i32, budget: f64, onlyDefinitions: bool): void {
  const isKept = allocate<u8>(variableCount);
  for (let at = starts[hardCount]; at < starts[clauseCount]; at++) isKept[literals[at] >> 1] = 1;
  load(hardCount);
  probe(PROBING_SHARE * budget);
  subsumeFrom(0, work + SUBSUMPTION_SHARE * budget);
  eliminateAll(isKept, 0, onlyDefinitions, budget);
  if (!onlyDefinitions) eliminateAll(isKept, GROWTH, false, budget);
}

/** The clauses that are left, as DIMACS has them: each ends with a 0. They overwrite the pool. */
export function listClauses(): List {
  let length = 0;
  for (let clause = 0, next = 0; clause < pool.size; clause = next) {
    next = nextAfter(clause);
    if (signatureOf(clause) === 0) continue;
    for (let place = 0, size = sizeOf(clause); place < size; place++)
      pool.items[length++] = toDimacs(literalAt(clause, place));
    pool.items[length++] = 0;
  }
  pool.size = length;
  return pool;
}

export function listExtensionStack(): List {
  return extensionStack;
}
