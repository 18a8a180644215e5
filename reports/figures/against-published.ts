import { groupOf, paperCost } from '../data/measures.ts';
import { formatLimit, printable } from '../formats/text.ts';
import { PAPER_CREDIT } from '../paper/published.ts';
import type { Replay } from '../paper/replay.ts';
import { wideRange } from './axes.ts';
import { categoryEncoding, type Figure, tooltip, wrapPanels } from './style.ts';

const SIDE = 330;
const TEXT_PLOT = { columnsPerDecade: 10, rowsPerDecade: 3 };

/** Each of our costs on the paper's clock against the published one, in a panel per solver. */
export function replayFigure(replays: Replay[]): Figure | undefined {
  const points = replays.flatMap(({ solver, matches, isStored }) =>
    matches.map(({ row, published }) => ({
      ...{ panel: printable(solver.label), solver: solver.name, source: isStored ? 'stored run' : 'this run' },
      ...{ group: groupOf(row.instance), instance: row.instance.name },
      ...{ limit: row.limit, after: formatLimit(row.limit), published, cost: paperCost(row) },
    })),
  );
  if (points.length === 0) return undefined;
  const costs = points.flatMap(({ published, cost }) => [published, cost]);
  const [x, y] = [wideRange('published', 'cost in the paper', costs), wideRange('cost', 'our cost', costs)];
  const notes = [
    "A point per instance and limit. On the line, our cost equals the paper's.",
    "A limit here is on the paper's clock: the steps that a dense matrix would take in that time.",
    `The paper's data: ${PAPER_CREDIT}.`,
  ];
  const layer = [
    { mark: { type: 'line', color: '#999', strokeWidth: 1 }, encoding: { x, y: { ...y, field: 'published' } } },
    {
      mark: { type: 'point', filled: true, size: { expr: 'child_width / 14' }, opacity: 0.7 },
      encoding: {
        ...{ x, y, ...categoryEncoding('group', [...new Set(points.map(({ group }) => group))]) },
        tooltip: tooltip('instance', 'after', 'published', 'cost'),
      },
    },
  ];
  const panels = wrapPanels('panel', [...new Set(points.map(({ panel }) => panel))], 2, {
    width: SIDE,
    height: SIDE,
    layer,
  });
  return { id: 'replay', title: "Our costs against the paper's", notes, points, ...panels };
}

/** The same plot for a terminal, with logarithmic axes. */
export function replayTextPlot({ solver, matches }: Replay): string {
  const { columnsPerDecade, rowsPerDecade } = TEXT_PLOT;
  const places = matches.map(({ row, published }) => [Math.log10(published), Math.log10(Math.max(paperCost(row), 1))]);
  const decades = places.reduce((most, place) => Math.max(most, ...place), 1);
  const [height, width] = [rowsPerDecade, columnsPerDecade].map((perDecade) => Math.round(decades * perDecade) + 1);
  const counts = Array.from({ length: height }, () => new Array<number>(width).fill(0));
  for (const [x, y] of places) counts[Math.round(y * rowsPerDecade)][Math.round(x * columnsPerDecade)]++;
  const lines = counts.map((row, level) => {
    const label = level % rowsPerDecade === 0 ? String(10 ** (level / rowsPerDecade)) : '';
    const marks = row.map((count) => (count === 0 ? ' ' : count < 3 ? '.' : count < 10 ? 'o' : '#'));
    return `${label.padStart(7)} |${marks.join('')}`.trimEnd();
  });
  const ticks = Array.from({ length: Math.floor(decades) + 1 }, (_, decade) =>
    String(10 ** decade).padEnd(columnsPerDecade),
  );
  return [
    `The ${matches.length} costs of ${printable(solver.label)}, up, against the paper's, across`,
    '',
    ...lines.reverse(),
    `        +${'-'.repeat(width)}`,
    `         ${ticks.join('').trimEnd()}`,
    '',
    '. is one or two costs, o up to nine, # more.',
  ].join('\n');
}
