import { evaluate } from '../formula/cost.ts';
import { type Formula, hasHardClauses, type Model } from '../formula/formula.ts';
import { type PaperClock, secondsFor } from '../solvers/paper/clock.ts';
import { ProtocolError } from '../solvers/protocol/model-lines.ts';
import { ProtocolReader } from '../solvers/protocol/read.ts';
import type { Verdict } from '../solvers/protocol/verdicts.ts';
import type { TracePoint } from './record.ts';

/** Checks a solver's output against the formula as it comes. It believes nothing but the models. */
export class Judge {
  readonly trace: TracePoint[] = [];
  readonly laterTrace: TracePoint[] = [];
  best?: { cost: bigint; model: Model };
  claim?: Verdict;
  /** The first wrong statement. Nothing is read after it. */
  fault?: string;
  steps?: number;
  searchSeconds?: number;
  /** A built-in solver said that a signal stopped it. */
  wasAborted = false;
  private readonly reader: ProtocolReader;
  /** The last `o`, until a model backs it. */
  private openCost?: bigint;
  private lastModelCost?: bigint;
  private seconds = 0;

  /** Models that come after `deadline` seconds are checked, but do not count. */
  constructor(
    private readonly formula: Formula,
    private readonly bestKnown?: bigint,
    private readonly deadline = Infinity,
    private readonly clock?: PaperClock,
  ) {
    this.reader = new ProtocolReader(formula, {
      cost: (cost) => (this.openCost = cost === this.lastModelCost ? undefined : cost),
      model: (model) => this.checkModel(model),
      verdict: (verdict) => (this.claim = verdict),
      comment: (text) => this.readStatistic(text),
    });
  }

  write(chunk: Uint8Array, seconds: number): void {
    if (!this.clock) this.seconds = seconds;
    this.guard(() => this.reader.write(chunk));
  }

  /** A solver that was cut off is not blamed for a cost whose model it had no time to print. */
  end(wasCutOff: boolean): void {
    this.guard(() => {
      this.reader.end(wasCutOff);
      if (this.claim === 'UNSATISFIABLE') this.checkUnsatisfiable();
      if (!wasCutOff) this.checkClaimsAreBacked();
      if (this.claim === 'OPTIMUM FOUND' && this.openCost === undefined) this.checkOptimum();
    });
  }

  private checkModel(model: Model): void {
    const { cost, violatedHardClause } = evaluate(this.formula, model);
    if (violatedHardClause !== undefined)
      throw new ProtocolError(`the model violates hard clause ${violatedHardClause + 1}`);
    if (this.openCost !== undefined && this.openCost !== cost) {
      throw new ProtocolError(`the solver claims cost ${this.openCost}, but its model costs ${cost}`);
    }
    this.openCost = undefined;
    this.lastModelCost = cost;
    if (this.best && this.best.cost <= cost) return;
    const point: TracePoint = [Math.max(Math.ceil(this.seconds * 1000), 1) / 1000, String(cost)];
    if (this.seconds > this.deadline) {
      if (this.clock) this.laterTrace.push(point);
      return;
    }
    this.best = { cost, model };
    this.trace.push(point);
  }

  private checkUnsatisfiable(): void {
    if (this.lastModelCost === undefined && this.bestKnown === undefined && hasHardClauses(this.formula)) return;
    throw new ProtocolError('the solver claims UNSATISFIABLE, but the formula has a model');
  }

  private checkClaimsAreBacked(): void {
    if (this.lastModelCost === undefined) {
      if (this.claim === 'SATISFIABLE' || this.claim === 'OPTIMUM FOUND')
        throw new ProtocolError(`the solver claims ${this.claim}, but gives no model`);
      if (this.openCost !== undefined)
        throw new ProtocolError(`the solver claims cost ${this.openCost}, but gives no model`);
    } else if (this.openCost !== undefined) {
      throw new ProtocolError(
        `the solver claims cost ${this.openCost}, but its last model costs ${this.lastModelCost}`,
      );
    }
  }

  private checkOptimum(): void {
    const claimed = this.lastModelCost;
    const lower = [this.bestKnown, this.best?.cost].find(
      (cost) => cost !== undefined && claimed !== undefined && cost < claimed,
    );
    if (lower !== undefined)
      throw new ProtocolError(`the solver claims that ${claimed} is the optimum, but cost ${lower} is known`);
  }

  private readStatistic(comment: string): void {
    if (comment === 'stopped-by aborted') this.wasAborted = true;
    if (this.clock && comment.startsWith('at-step ')) this.seconds = secondsFor(Number(comment.slice(8)), this.clock);
    const [, name, value] = /^(steps|search-seconds) (\d{1,16}(?:\.\d+)?)$/.exec(comment) ?? [];
    if (name) this[name === 'steps' ? 'steps' : 'searchSeconds'] = Number(value);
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
