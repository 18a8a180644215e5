import type { Formula } from '../../../formula/formula.ts';
import { tuning } from '../../options/tuning.ts';
import { takeAsAnswer } from '../../plus/draft.ts';
import type { Argument, Proof } from '../../proof/proof.ts';
import type { Rows } from '../counting/rows.ts';
import { Ascent } from '../dual/ascent.ts';
import { Certificate } from '../dual/certificate.ts';
import type { Findings } from '../shared/findings.ts';
import type { Strategy, Work } from '../shared/work.ts';

/** The relaxed optimum, and what it costs to go against it. Both are per variable from 1. */
export interface Guide {
  point: Float64Array;
  reducedCosts: Float64Array;
}

/** A Lagrangian lower bound, whose reduced costs fix variables and say where a better model is likely. */
export class Dual implements Strategy {
  readonly name = 'dual';
  isRising = true;
  guide?: Guide;
  private ascent?: Ascent;
  private readonly held: Int8Array;
  private heldCount = 0;
  /** A lap is the steps between two restarts of the ascent, and ends with a bound. */
  private laps = 0;
  private stepsInLap = 0;
  private work = 0;
  private readonly lastBounds = [0n, 0n];

  constructor(
    private readonly formula: Formula,
    private readonly getRows: () => Rows,
    private readonly findings: Findings,
    private readonly isWide: boolean,
  ) {
    this.held = new Int8Array(formula.variableCount + 1);
  }

  get share(): number {
    return this.isRising ? tuning.largeShare : this.isUseful ? tuning.tinyShare : 0;
  }

  private get isUseful(): boolean {
    return this.lastBounds[1] > (this.isWide ? 0 : tuning.usefulBound * Number(this.findings.best?.cost ?? 0n));
  }

  *takeTurn(): Work {
    const { findings, held } = this;
    const { formula, visits } = this.getRows();
    for (const literal of findings.fixed.slice(this.heldCount)) held[Math.abs(literal)] = Math.sign(literal);
    this.heldCount = findings.fixed.length;
    if (!this.ascent) {
      this.ascent = new Ascent(this.getRows(), held);
      this.certify({ multipliers: this.ascent.evenMultipliers, ceilings: this.ascent.ceilings });
      this.isRising = this.ascent.rows.length <= tuning.mostRowsForDual;
      yield tuning.workPerVisit * visits;
      if (!this.isRising) return;
    }
    const stepWork =
      tuning.workPerVisit * formula.literals.length +
      tuning.workPerValue * (formula.variableCount + this.ascent.rows.length);
    const lapSteps = tuning.firstLapSteps * tuning.growth ** this.laps;
    let work = 0;
    for (; work < tuning.turnWork && this.stepsInLap < lapSteps; this.stepsInLap++, work += stepWork)
      this.ascent.step();
    if (this.stepsInLap >= lapSteps) {
      this.endLap(this.ascent);
      work += tuning.workPerTerm * formula.literals.length;
    }
    this.work += work;
    yield work;
  }

  /** Adds up the hard rows alone. If that gives a positive bound, they have no model. */
  refuteByCounting(): void {
    const [{ findings }, rows] = [this, this.getRows()];
    const multipliers = Float64Array.from(rows.formula.hard);
    const certificate = new Certificate(rows, { multipliers, ceilings: multipliers }, this.held);
    if (certificate.bound <= 0n) return;
    findings.proof?.rewrite(undefined, certificate.argue(findings.proof));
    findings.noteNoBetterModel();
  }

  private endLap(ascent: Ascent): void {
    ascent.restart();
    const { bound, reducedCosts } = this.certify(ascent);
    const cost = this.findings.best?.cost ?? 0n;
    const closed = Number(bound - this.lastBounds[0]) / Number(cost - bound);
    const hasWorkLeft = this.work < (bound > -cost ? tuning.trialWork : tuning.glanceWork);
    const isOnTrial =
      this.laps < tuning.trialLaps
        ? hasWorkLeft || this.isWide
        : hasWorkLeft && Math.abs(closed) > tuning.movingGapPart;
    this.lastBounds.splice(0, 2, this.lastBounds[1], bound);
    this.isRising = this.isUseful ? closed > (this.isWide ? tuning.movingGapPart : tuning.risingGapPart) : isOnTrial;
    if (this.isUseful) this.takeGuide({ point: ascent.point.slice(), reducedCosts });
    [this.laps, this.stepsInLap] = [this.laps + 1, 0];
  }

  /** Raises the bound, and fixes the variables whose reduced costs pass the gap. */
  private certify(multipliers: Pick<Ascent, 'multipliers' | 'ceilings'>): Certificate {
    const { findings, held } = this;
    const certificate = new Certificate(this.getRows(), multipliers, held);
    const argue = (): Argument => certificate.argue(findings.proof as Proof);
    findings.raiseBound(certificate.bound, argue);
    if (!findings.best || findings.isSettled) return certificate;
    const [{ reducedCosts }, slack] = [certificate, certificate.slackBelow(findings.best.cost)];
    const fixed: number[] = [];
    for (let variable = 1; variable < held.length; variable++)
      if (!held[variable] && Math.abs(reducedCosts[variable]) > slack)
        fixed.push(Math.sign(reducedCosts[variable]) * variable);
    findings.proof?.fix(fixed, findings.best.cost, argue);
    for (const literal of fixed) findings.fix(literal);
    return certificate;
  }

  /** Where the relaxation is tight, as it mostly is in facility location, its rounded point is the optimum. */
  private takeGuide(guide: Guide): void {
    this.guide = guide;
    const rounded = takeAsAnswer(this.formula, new Uint8Array(guide.point.subarray(1).map(Math.round)));
    if (rounded) this.findings.offer(rounded.cost, rounded.model);
  }
}
