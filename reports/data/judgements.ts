// All that depends on more than one run: what a verified model says of other runs' claims and of the listed costs, and
// what a listed cost says of a claim. A model is evidence and refutes. A list is hearsay and only raises a doubt.
import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { finalCost, type RunRecord } from '../../harness/experiment/record.ts';
import type { Name } from '../formats/table.ts';

export interface Witness {
  cost: bigint;
  solver: string;
}

export interface WrongOptimum {
  instance: string;
  listed: string;
  found: string;
}

/** By instance name, the run with the cheapest model. */
export function findWitnesses(records: RunRecord[]): Map<string, Witness> {
  const witnesses = new Map<string, Witness>();
  for (const record of records) {
    const cost = finalCost(record);
    if (cost !== undefined && cost < (witnesses.get(record.instance)?.cost ?? Infinity))
      witnesses.set(record.instance, { cost, solver: record.solver });
  }
  return witnesses;
}

export function findWrongOptimum(
  { name, bestKnown, isProven }: InstanceInfo,
  witness?: Witness,
): WrongOptimum | undefined {
  if (!isProven || bestKnown === undefined || !witness || witness.cost >= BigInt(bestKnown)) return undefined;
  return { instance: name, listed: bestKnown, found: String(witness.cost) };
}

export function judgeClaim(
  record: RunRecord,
  instance: InstanceInfo,
  witness: Witness | undefined,
  labelOf: (solver: string) => string,
): { refutation?: Name; doubt?: string } {
  if (record.status === 'invalid') return {};
  const shown = witness && findContradicted(record, witness.cost);
  if (shown) {
    const refute = (solver: string): string => `${shown}, but ${solver} has a model of cost ${witness.cost}`;
    return { refutation: { text: refute(labelOf(witness.solver)), inCsv: refute(witness.solver) } };
  }
  const { bestKnown } = instance;
  const listed = bestKnown !== undefined && findContradicted(record, BigInt(bestKnown));
  if (!listed) return {};
  // The optimum of a generated family is a theorem.
  if (isPaperInstance(instance)) {
    const text = `${listed}, but the optimum is ${bestKnown}`;
    return { refutation: { text, inCsv: text } };
  }
  // A verified proof outweighs a list.
  if (record.proof?.verdict === 'verified') return {};
  return { doubt: `${listed}, but a cost of ${bestKnown} is listed, which no model here backs` };
}

/** The statement of a run that cannot be true if some model has this cost. */
function findContradicted(record: RunRecord, modelCost: bigint): string | undefined {
  const cost = finalCost(record);
  if (record.claim === 'UNSATISFIABLE') return 'it says UNSATISFIABLE';
  if (record.claim === 'OPTIMUM FOUND' && cost !== undefined && cost > modelCost)
    return `it says that ${cost} is the optimum`;
  if (record.lowerBound && BigInt(record.lowerBound) > modelCost)
    return `it says that no model costs less than ${record.lowerBound}`;
  return undefined;
}
