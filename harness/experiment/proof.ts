// A solver's proof of its bounds: who writes one, what its check may cost, and what came of that.
import type { SolverSpec } from './experiment.ts';

export const PROOF_VERDICTS = ['verified', 'rejected', 'not-checked'] as const;

/** The bound of a formula with no model, as VeriPB writes it. */
export const INFINITE = 'INF';

export const DEFAULT_PROOF_LIMITS = { seconds: 600, sizeMb: 4096 };

/** Of one check. Without `memoryMb`, it has as much as the run. */
export interface ProofLimits {
  seconds?: number;
  memoryMb?: number;
  sizeMb?: number;
}

export interface ProofCheck {
  verdict: (typeof PROOF_VERDICTS)[number];
  /** Why it is not verified. */
  detail?: string;
  /** Of a verified proof: decimal digits, or `INF`. */
  lowerBound?: string;
  upperBound?: string;
  /** What kept it from being checked: a limit with its value, or the lack of VeriPB. */
  exceeded?: ProofLimits;
  lackedChecker?: boolean;
  /** Such as "VeriPB 3.0.2". */
  checker?: string;
  bytes?: number;
  checkSeconds?: number;
  checkMemoryMb?: number;
}

/** In ${proof} the braces are a shell's. */
export function writesProof(spec: SolverSpec): boolean {
  if ('options' in spec) return Boolean(spec.options.proof);
  return [...spec.command, ...Object.values(spec.env ?? {})].some((text) => /(?<!\$)\{proof\}/.test(text));
}

/** Whether it shows that this cost is the optimum, or with no cost that there is no model. */
export function certifies(proof: ProofCheck | undefined, cost: bigint | undefined): boolean {
  return proof?.verdict === 'verified' && proof.lowerBound === String(cost ?? INFINITE);
}

export function describeProof({ verdict, detail, lowerBound, upperBound }: ProofCheck): string {
  if (verdict !== 'verified') return `proof ${verdict.replace('-', ' ')}: ${detail}`;
  if (lowerBound === INFINITE) return 'proof verified: no model exists';
  return `proof verified: ${lowerBound === upperBound ? `the optimum is ${lowerBound}` : `no model costs less than ${lowerBound}`}`;
}
