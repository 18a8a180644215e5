import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Dataset, Row } from '../data/dataset.ts';
import { countSkipped, groupOf } from '../data/measures.ts';
import { count, listInWords } from '../formats/text.ts';
import { type Figure, tooltip } from './style.ts';

const FIELD = 'skipped runs';

/** Every figure of an experiment's own runs passes through here, so that none shows a skipped run as measured. */
export function labelSkipped(figure: Figure, { rows, solvers }: Dataset): Figure {
  const skipped = rows.filter(({ status }) => status === 'skipped');
  const skippedBy = groupBy(skipped, ({ solver }): string | undefined => solver);
  if (!figure.points.some(({ solver, source }) => !source && skippedBy.has(solver))) return figure;
  const points = figure.points.map((point) => {
    const isBehindIt = ({ instance }: Row): boolean =>
      (point.instance ?? instance.name) === instance.name && (point.group ?? groupOf(instance)) === groupOf(instance);
    return { ...point, [FIELD]: countSkipped(skippedBy.get(point.solver)?.filter(isBehindIt) ?? []) };
  });
  const names = listInWords(solvers.flatMap(({ name, label }) => (skippedBy.has(name) ? label : [])));
  const note = `The figure counts ${count(countSkipped(skipped), 'skipped run')} of ${names} as having no answer.`;
  const withField = (key: string, value: unknown): unknown =>
    key === 'tooltip' && Array.isArray(value) ? [...value, ...tooltip(FIELD)] : value;
  return {
    ...figure,
    points,
    notes: [...figure.notes, note],
    view: JSON.parse(JSON.stringify(figure.view, withField)),
  };
}
