// The beginning and the end of a proof, which must refer to the formula as the user gave it. ../../proof/assembly/given.ts
// says how the checker reads that formula.
import type { Formula, Model } from '../../../formula/formula.ts';
import { ProofFile } from '../../proof/file.ts';
import { type Derivation, Proof, type ProofContext, selectorOf } from '../../proof/proof.ts';
import { closeGaps } from '../../runtime/close-gaps.ts';
import type { Reduction } from '../../simplify/restrict.ts';
import type { Findings } from './findings.ts';

export class Certification {
  /** Numbers the variables as the search's input does. The selectors of the clauses follow them. */
  readonly proof: Proof;
  private readonly formula: Formula;
  private readonly context: ProofContext;

  constructor(path: string, given: Formula) {
    const { formula, originalOf } = closeGaps(given);
    const { variableCount, clauseCount, literals, starts, hard, weights } = formula;
    const file = new ProofFile(path);
    const { admit, takeIds } = file.kernel.exports;
    const numbering = file.createNumbering(originalOf);
    const arrays = [literals, starts, hard, weights].map((array) => file.keep(array));
    takeIds(file.kernel.allocating(() => admit(numbering, variableCount, clauseCount, ...arrays)));
    this.formula = formula;
    this.context = { file, fixedCost: 0n };
    this.proof = new Proof(this.context, numbering);
  }

  /** Returns the same proof in the variables of the simplified formula, whose selectors follow them likewise. */
  simplify(reduction: Reduction): Proof {
    const { formula, fixedCost, originalOf } = reduction;
    const { kernel } = this.context.file;
    const [origins, softIds] = this.matchSoftClauses(reduction);
    const proof = this.proof.renamed((variable) =>
      variable > formula.variableCount
        ? selectorOf(this.formula, origins[variable - selectorOf(formula, 0)])
        : originalOf(variable),
    );
    proof.softIds = softIds;
    const { listViolated, listShortened } = kernel.exports;
    const [violated, shortened] = [listViolated(), listShortened()].map((list) => [...kernel.readList(list)]);
    const links: Derivation['steps'] = [];
    for (const clause of violated)
      links.push([this.proof.findCore(this.formula, [clause]), this.formula.weights[clause]]);
    for (const clause of shortened) links.push([proof.restate(formula, clause), formula.weights[clause]]);
    this.context.fixedCost = fixedCost;
    if (links.length > 0) this.context.link = proof.rewrite(undefined, { steps: links });
    return proof;
  }

  /** Writes the final bounds. Returns the reason if the file could not be written. */
  conclude(findings: Findings, isUnsatisfiable: boolean, best?: { cost: bigint; model: Model }): string | undefined {
    const { file, fixedCost } = this.context;
    const bound = fixedCost + findings.lowerBound;
    const id = isUnsatisfiable ? this.proof.findClause([]) : this.proveBound(bound, findings);
    file.write('output NONE');
    file.append(`conclusion BOUNDS ${isUnsatisfiable ? 'INF' : bound} : ${id} ${best ? `${best.cost} :` : 'INF'}`);
    if (best) file.kernel.allocating(() => file.kernel.exports.putModel(file.keep(best.model)));
    file.write(';\nend pseudo-Boolean proof');
    file.close();
    return file.failure;
  }

  private proveBound(bound: bigint, { justify, isSettled, lowerBound }: Findings): number {
    const { proof } = this;
    const { file } = this.context;
    const derivation = justify?.() ?? { steps: [] };
    if (isSettled) {
      proof.rewrite(proof.seekBelow(lowerBound), derivation);
      return proof.findClause([]);
    }

    const { starts, weights } = this.formula;
    const constant = weights.reduce((sum, weight, at) => (starts[at] === starts[at + 1] ? sum + weight : sum), 0n);
    file.append('pbc');
    file.kernel.allocating(file.kernel.exports.putObjective);
    file.append(` >= ${bound > constant ? bound - constant : 0} : subproof\n`);
    proof.rewrite(file.kernel.exports.takeIds(1), derivation);
    return file.derive(`qed : ${proof.addPassingClause([])}`);
  }

  /** Per soft clause of the simplified formula: the clause that it comes from, and its number if that still holds. */
  private matchSoftClauses({ formula, extend }: Reduction): Int32Array[] {
    const { file } = this.context;
    const { kernel } = file;
    const extremes = [0, 1].map((value) => extend(new Uint8Array(formula.variableCount).fill(value)));
    const inputs = [...extremes, formula.starts, formula.hard].map((array) => file.keep(array));
    const outputs = [0, 1].map(() => file.keep(new Int32Array(formula.clauseCount)));
    kernel.allocating(() => kernel.exports.matchSoftClauses(...inputs, ...outputs));
    return outputs.map((address) => kernel.view(Int32Array, address, formula.clauseCount).slice());
  }
}
