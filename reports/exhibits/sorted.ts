// Each solver's results in order, as the MaxSAT Evaluation draws them: its scores, and cactus plots of its times.

import { sort } from 'd3-array';
import { thin } from '../../harness/experiment/look-up.ts';
import { type Row, withoutStored } from '../data/dataset.ts';
import { bestCosts, proofSeconds } from '../data/measures.ts';
import { MOST_SERIES } from '../figures/spec.ts';
import { type Chart, declare, type Exhibit, type Head, type Measure, SCORE, SECONDS } from '../formats/exhibit.ts';
import type { RunFilter, Value } from '../formats/table.ts';
import { joinSentences, listInWords } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { describeLimit } from '../ranking/pairs.ts';
import { hasCutShort, isByCertificates } from '../ranking/proofs.ts';
import { sum } from '../statistics/basics.ts';
import { entrantCell, noteOn, runsOf, SOLVER, seedsOf } from './columns.ts';
import { type Curves, keyToCurves, listCurves, noteMoreSeries, secondsAxis, withClaims } from './over-time.ts';

const MOST_POINTS = 200;

interface Sorted {
  solver: Value;
  points: { value: number; runs: RunFilter }[];
}

export function sortedScores({ anytime }: Findings): Exhibit | undefined {
  const ranking = anytime();
  if (!ranking || ranking.instances.length < 2) return undefined;
  const curves = ranking.standings.map((standing) => ({
    solver: entrantCell(standing),
    points: standing.scores
      .map((value, place) => ({ value, runs: seedsOf(standing.rows[place][0]) }))
      .sort((one, other) => other.value - one.value),
  }));
  return drawSorted(curves, SCORE, {
    id: 'sorted-scores',
    title: `Scores at ${describeLimit(ranking)}`,
    caption: 'The area under a curve is its mean score.',
    note: noteOn(ranking),
    x: { column: 'count', title: 'instances, best first for each solver', scale: 'linear' },
    y: { column: 'score', title: 'score', scale: 'score' },
  });
}

/** Left out where runs were ended before their proof, as the curves would show our stopping and not the solvers. */
export function timeToProof({ exact }: Findings): Exhibit | undefined {
  const ranking = exact();
  if (!ranking || hasCutShort(...ranking.standings)) return undefined;
  const runs = ranking.standings.map((standing) => ({ solver: entrantCell(standing), rows: standing.rows.flat() }));
  const goal = isByCertificates(ranking) ? 'a certified proof' : 'a proof';
  return drawCactus('time-to-proof', goal, runs, proofSeconds, ranking.omissions);
}

export function timeToBest({ comparable }: Findings): Exhibit | undefined {
  const dataset = withoutStored(comparable());
  const best = bestCosts(dataset);
  const secondsOf = (row: Row): number | undefined =>
    row.cost !== undefined && row.cost === best.get(row.instance) ? withClaims(row).at(-1)?.[0] : undefined;
  const goal = dataset.instances.every(({ isProven }) => isProven) ? 'the optimum' : 'the best known cost';
  return drawCactus('cactus', goal, listCurves(dataset), secondsOf, comparable().omissions);
}

function drawCactus(
  id: string,
  goal: string,
  all: Curves[],
  secondsOf: (row: Row) => number | undefined,
  omissions: string,
): Exhibit | undefined {
  const curves = all.map(({ solver, rows }) => ({
    solver,
    points: rows
      .flatMap((row) => {
        const seconds = secondsOf(row);
        return seconds === undefined ? [] : { value: Math.max(seconds, 0.001), runs: runsOf(row) };
      })
      .sort((early, late) => early.value - late.value),
  }));
  if (sum(curves.map(({ points }) => points.length)) < 2) return undefined;
  const absent = curves.flatMap(({ solver, points }) => (points.length > 0 ? [] : solver.text));
  const names = absent.length > 3 ? `the other ${absent.length} solvers` : listInWords(absent);
  const total = Math.max(...all.map(({ rows }) => rows.length));
  return drawSorted(curves, SECONDS, {
    id,
    title: `Time to ${goal}`,
    caption: 'Further right and lower is better.',
    note: joinSentences(absent.length > 0 && `No run of ${names} reached ${goal}.`, omissions, keyToCurves(all)),
    x: { column: 'count', title: `runs that reached ${goal}, of ${total}`, scale: 'count', upTo: total },
    y: secondsAxis(all[0].rows[0]),
  });
}

function drawSorted(
  all: Sorted[],
  measure: Measure,
  { x, y, note, ...head }: Head & Pick<Chart, 'x' | 'y'>,
): Exhibit | undefined {
  const curves = sort(all, ({ points }) => -points.length).filter(({ points }) => points.length > 0);
  return declare({
    ...head,
    note: joinSentences(note, noteMoreSeries(curves)),
    items: curves.slice(0, MOST_SERIES).flatMap(({ solver, points }) =>
      thin(
        points.map((point, place) => ({ ...point, solver, place })),
        MOST_POINTS,
      ),
    ),
    columns: [
      SOLVER,
      { name: 'instance', label: 'Instance', of: ({ runs }) => runs.instance, runs: ({ runs }) => runs },
      { name: x.column, of: ({ place }) => place + 1 },
      { name: y.column, label: measure.unit ? 'Time' : 'Score', measure, of: ({ value }) => value },
    ],
    chart: { kind: 'lines', x, y, colour: 'solver' },
  });
}
