import type { Formula } from '../../../formula/formula.ts';
import type { Occurrences } from '../../../formula/occurrences.ts';
import { takeAsAnswer } from '../../plus/draft.ts';
import { Ascent } from '../dual/ascent.ts';
import { Certificate } from '../dual/certificate.ts';
import type { Findings } from '../shared/findings.ts';
import { type Part, SLICE, type Work } from '../shared/work.ts';

/** A lap is the steps between two restarts of the ascent, and ends with a bound. */
const LAP = { firstSteps: 16, growth: 1.3 };
const SHARE = { rising: 3, useful: 0.1, idle: 0.01 };
/** The work that it gets to show a useful bound, and the less that it gets while the bound is far below 0. */
const TRIAL_WORK = { usual: 8e7, hopeless: 1.5e7 };
/** The bound is of use from this share of the best cost on. */
const USEFUL = 0.5;
/** It rises if two laps close this share of the gap. On a wide formula even slow laps improve the guide. */
const RISING = { usual: 0.3, wide: 0.04 };
/** On a wide formula any bound is of use, and may take this many laps to pass 0. */
const WIDE_TRIAL_LAPS = 6;

/** The relaxed optimum, and what it costs to go against it. Both are per variable from 1. */
export interface Guide {
  point: Float64Array;
  reducedCosts: Float64Array;
}

/** A Lagrangian lower bound, whose reduced costs fix variables and say where a better model is likely. */
export class Dual implements Part {
  share = SHARE.rising;
  guide?: Guide;
  private ascent?: Ascent;
  private readonly held: Int8Array;
  private heldCount = 0;
  private laps = 0;
  private stepsInLap = 0;
  private work = 0;
  private readonly lastBounds = [0n, 0n];

  constructor(
    private readonly formula: Formula,
    private readonly getOccurrences: () => Occurrences,
    private readonly findings: Findings,
    private readonly isWide: boolean,
  ) {
    this.held = new Int8Array(formula.variableCount + 1);
  }

  get isRising(): boolean {
    return this.share === SHARE.rising;
  }

  *takeTurn(): Work {
    const { formula, findings, held } = this;
    for (const literal of findings.fixed.slice(this.heldCount)) held[Math.abs(literal)] = Math.sign(literal);
    this.heldCount = findings.fixed.length;
    this.ascent ??= new Ascent(formula, this.getOccurrences(), held);
    const stepWork = 3 * formula.literals.length + 10 * (formula.variableCount + this.ascent.rows.length);
    const lapSteps = LAP.firstSteps * LAP.growth ** this.laps;
    let work = 0;
    for (; work < SLICE && this.stepsInLap < lapSteps; this.stepsInLap++, work += stepWork) this.ascent.step();
    if (this.stepsInLap >= lapSteps) {
      this.endLap(this.ascent);
      work += 6 * stepWork;
    }
    this.work += work;
    yield work;
  }

  private endLap(ascent: Ascent): void {
    const { findings, held } = this;
    ascent.restart();
    const certificate = new Certificate(this.getOccurrences(), ascent, held);
    const { bound, reducedCosts } = certificate;
    const cost = findings.best?.cost ?? 0n;
    findings.raiseBound(bound);
    const slack = findings.best && !findings.isSettled ? certificate.slackBelow(cost) : Infinity;
    for (let variable = 1; variable < held.length; variable++)
      if (!held[variable] && Math.abs(reducedCosts[variable]) > slack)
        findings.fix(Math.sign(reducedCosts[variable]) * variable);
    const isUseful = Number(bound) > (this.isWide ? 0 : USEFUL * Number(cost));
    const isOnTrial =
      this.work < TRIAL_WORK[bound > -cost ? 'usual' : 'hopeless'] || (this.isWide && this.laps < WIDE_TRIAL_LAPS);
    const closed = Number(bound - this.lastBounds[0]) / Number(cost - bound);
    const isRising = isUseful ? closed > (this.isWide ? RISING.wide : RISING.usual) : isOnTrial;
    if (isUseful) this.takeGuide({ point: ascent.point.slice(), reducedCosts });
    this.share = isRising ? SHARE.rising : isUseful ? SHARE.useful : SHARE.idle;
    [this.laps, this.stepsInLap] = [this.laps + 1, 0];
    this.lastBounds.splice(0, 2, this.lastBounds[1], bound);
  }

  /** Where the relaxation is tight, as it mostly is in facility location, its rounded point is the optimum. */
  private takeGuide(guide: Guide): void {
    this.guide = guide;
    const rounded = takeAsAnswer(this.formula, new Uint8Array(guide.point.subarray(1).map(Math.round)));
    if (rounded) this.findings.offer(rounded.cost, rounded.model);
  }
}
