import { type Formula, hasHardClauses, type Model } from '../../formula/formula.ts';
import { type PaperClock, secondsFor } from '../../solvers/paper/clock.ts';
import { ProtocolError } from '../../solvers/protocol/model-lines.ts';
import { ProtocolReader } from '../../solvers/protocol/read.ts';
import type { Verdict } from '../../solvers/protocol/verdicts.ts';
import type { TracePoint } from '../experiment/record.ts';
import { OutputLog } from './log.ts';
import { type Scored, Scorer } from './scorer.ts';

/** A claimed curve keeps a point only if it comes this much later than the one before. */
const CLAIM_SPACING = 1.1;

export interface JudgeOptions {
  /** Models that come after this many seconds are checked, but do not count. */
  deadline?: number;
  /** The best model at each of these times is kept. */
  limits?: number[];
  /** Times are then the solver's steps, on this clock. */
  clock?: PaperClock;
  /** It hears of each line. */
  onLine?: (text: string) => void;
  /** To share its index between runs. */
  scorer?: Scorer;
}

/**
 * Checks a solver's output against the formula. It believes nothing but the models, and each keeps its true cost. As
 * in the MaxSAT Evaluation, only the last `o` line is held against them.
 */
export class Judge {
  readonly trace: TracePoint[] = [];
  /** The improvements after the deadline. */
  readonly laterTrace: TracePoint[] = [];
  /** From the `o` lines, and not checked. */
  readonly claimedTrace: TracePoint[] = [];
  readonly log = new OutputLog();
  /** Within the deadline. */
  best?: Scored;
  /** Of any model, however late. */
  lowestCost?: bigint;
  /** By cost: the best so far, and those that were the best at a limit or the deadline. */
  readonly models = new Map<string, Model>();
  claim?: Verdict;
  /** When the `s` line came. */
  claimSeconds?: number;
  /** The first wrong statement. Nothing is read after it. */
  fault?: string;
  /** Something odd that does not spoil the answer. */
  note?: string;
  /** The numbers of the solver's comments, such as `c steps 12`, by name. */
  readonly statistics = new Map<string, string>();
  private readonly reader: ProtocolReader;
  private readonly scorer: Scorer;
  private last?: Scored;
  private lastClaim?: { cost: bigint; isFollowedByModel: boolean };
  private seconds = 0;
  /** When the model that is being read last grew. A short one is known to be whole only at some later line. */
  private modelSeconds = 0;

  constructor(
    private readonly formula: Formula,
    private readonly options: JudgeOptions = {},
  ) {
    this.scorer = options.scorer ?? new Scorer(formula);
    this.reader = new ProtocolReader(formula, {
      line: (text) => {
        this.log.add(text);
        options.onLine?.(text);
      },
      cost: (cost) => this.noteClaim(cost),
      values: () => (this.modelSeconds = this.seconds),
      model: (model) => this.checkModel(model),
      verdict: (verdict) => {
        this.claim = verdict;
        this.claimSeconds = this.seconds;
      },
      comment: (text) => this.readStatistic(text),
    });
  }

  write(chunk: Uint8Array, seconds: number): void {
    if (!this.options.clock) this.seconds = seconds;
    this.guard(() => this.reader.write(chunk));
  }

  /** A solver that was cut off is not blamed for a cost whose model it had no time to print. */
  end(wasCutOff: boolean): void {
    this.guard(() => {
      this.reader.end(wasCutOff);
      if (this.claim === 'UNSATISFIABLE') this.checkUnsatisfiable();
      if (this.lowestCost !== undefined) this.checkClaims(this.lowestCost, wasCutOff);
      else if (!wasCutOff) this.refuseClaimsWithNoModel();
    });
  }

  private noteClaim(cost: bigint): void {
    this.lastClaim = { cost, isFollowedByModel: false };
    const [before, last] = [this.claimedTrace.at(-2), this.claimedTrace.at(-1)];
    if (before && last && last[0] < CLAIM_SPACING * before[0]) this.claimedTrace.pop();
    this.claimedTrace.push(toPoint(this.seconds, cost));
  }

  private checkModel(model: Model): void {
    const { cost, violatedHardClause } = this.scorer.score(model, this.last);
    if (violatedHardClause !== undefined)
      throw new ProtocolError(`the model violates hard clause ${violatedHardClause + 1}`);
    this.last = { model, cost };
    if (this.lastClaim) this.lastClaim.isFollowedByModel = true;
    if (this.lowestCost !== undefined && this.lowestCost <= cost) return;
    this.lowestCost = cost;
    const isInTime = this.modelSeconds <= (this.options.deadline ?? Infinity);
    if (isInTime) this.best = this.last;
    const [before, point] = [this.laterTrace.at(-1) ?? this.trace.at(-1), toPoint(this.modelSeconds, cost)];
    const wasRead = (limit: number): boolean => before !== undefined && before[0] <= limit && limit < point[0];
    const wasFinal = !isInTime && this.laterTrace.length === 0;
    if (before && !wasFinal && !this.options.limits?.some(wasRead)) this.models.delete(before[1]);
    this.models.set(point[1], model);
    (isInTime ? this.trace : this.laterTrace).push(point);
  }

  private checkUnsatisfiable(): void {
    if (this.last) throw new ProtocolError('the solver claims UNSATISFIABLE, but gives a model');
    if (!hasHardClauses(this.formula))
      throw new ProtocolError('the solver claims UNSATISFIABLE, but no clause is hard');
  }

  private checkClaims(lowestCost: bigint, wasCutOff: boolean): void {
    const { cost: claimed, isFollowedByModel } = this.lastClaim ?? { cost: lowestCost };
    if (claimed > lowestCost)
      this.note = `the last "o" line says ${claimed}, but the best model costs only ${lowestCost}`;
    if (claimed < lowestCost) {
      if (wasCutOff && !isFollowedByModel) {
        // Its word would be about a model that never came.
        this.claim = undefined;
        return;
      }
      throw new ProtocolError(`the solver claims cost ${claimed}, but its model costs ${lowestCost}`);
    }
  }

  private refuseClaimsWithNoModel(): void {
    if (this.claim === 'SATISFIABLE' || this.claim === 'OPTIMUM FOUND')
      throw new ProtocolError(`the solver claims ${this.claim}, but gives no model`);
    if (this.lastClaim) throw new ProtocolError(`the solver claims cost ${this.lastClaim.cost}, but gives no model`);
  }

  private readStatistic(comment: string): void {
    const [, name, value] =
      /^(steps|search-seconds|at-step|lower-bound|LB)[ \t]+(\d{1,40}(?:\.\d+)?)$/.exec(comment) ??
      /^(stopped-by) (\S+)$/.exec(comment) ??
      [];
    if (name) this.statistics.set(name === 'LB' ? 'lower-bound' : name, value);
    if (name === 'at-step' && this.options.clock) this.seconds = secondsFor(Number(value), this.options.clock);
  }

  private guard(read: () => void): void {
    if (this.fault) return;
    try {
      read();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.fault = error.message;
    }
  }
}

function toPoint(seconds: number, cost: bigint): TracePoint {
  return [Math.max(Math.ceil(seconds * 1000), 1) / 1000, String(cost)];
}
