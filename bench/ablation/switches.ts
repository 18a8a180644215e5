// What can be switched off in the hybrid: by a name of --without, or by tuned numbers.
import { INGREDIENTS, type Ingredient, STRATEGIES } from '../../solvers/options/options.ts';
import type { Tuning } from '../../solvers/options/tuning.ts';

export type Switch = Ingredient | Partial<Tuning>;

/** With one of these off, little else would matter. */
export const VITAL = ['descent', 'cores', 'restarts'];

export const SWITCHES: Record<string, Switch> = {
  ...Object.fromEntries([...STRATEGIES, ...INGREDIENTS].map((name) => [name, name])),
  boosting: { mostBoostingTerms: 0 },
  'fresh starts': { easyConflicts: Infinity },
  'minimising cores': { minimisingEffort: 0, leastMinimisingWork: 0 },
  'minimising easy cores': { leastEasyCoreSize: Infinity },
  'exhausting cores': { exhaustionConflicts: 0 },
  'tightening with terms first': { termsFirstChance: 0 },
  'rotated decisions': { rotationChance: 1 },
  scouting: { scoutingSteps: 0 },
  'head start': { mostHeadStart: 0 },
  'first proof': { mostFirstProof: 0 },
  'cores first on small formulas': { smallLiterals: 0 },
  'rules for wide formulas': { wideVariablesPerRow: Infinity },
  prize: { prize: 0 },
  'fading of gains': { halfLife: Infinity },
  'negligible gain': { negligibleGain: 1e-30 },
  'prior work': { priorWorkPart: 0 },
  'waiting for set-up': { satSetUpPerLiteral: 0, regionsSetUpPerLiteral: 0 },
  'fading of exact methods': { exactPatience: 1e15 },
  'cores: pace': { paceShare: 0 },
  'cores: nearness': { nearnessShare: 0 },
  'cores: horizon': { horizonWork: 0 },
  'cores: trial': { coresTrialWork: 0 },
  'cores: one core short': { firstCoresShare: 0.3 },
  'cores: share for boosting': { firstBoostingShare: 0, mostBoostingShare: 0 },
  'dual: trial': { dualTrialWork: 1.5e7 },
  favour: { mostFavour: 0 },
  'growing phases': { phaseGrowth: 1 },
  'hard-only starts': { hardOnlyPeriod: 1 },
  'heavy units first': { unitDraws: 1 },
  'heavy excursions first': { excursionDraws: 1 },
  'regime: circuits': { circuitsPatience: 0 },
  'regime: cuts': { cutsPatience: 0 },
  'regime: fading': { fadingPatience: 0 },
  'regime: forcing': { forcingPatience: 0 },
  'regime: slow fading': { slowFadingPatience: 0 },
  'regime: cliques': { cliquesPatience: 0 },
  'regime: short trips': { shortTripsPatience: 0 },
  'regime: long trips': { longTripsPatience: 0 },
};
