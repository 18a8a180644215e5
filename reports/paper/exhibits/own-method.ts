// A reader's own solver against the paper's method, its strongest rival and the controls, over the rows that it has run.

import { groupBy } from '../../../harness/experiment/look-up.ts';
import { findSolver } from '../../../solvers/registry.ts';
import type { Row } from '../../data/dataset.ts';
import { listSigns } from '../../data/marks.ts';
import { familyOf } from '../../data/measures.ts';
import type { Exhibit, Prose } from '../../formats/exhibit.ts';
import { formatLimit, joinSentences, listInWords } from '../../formats/text.ts';
import type { PaperFindings } from '../findings.ts';
import { cellOf, countInstances, meanCost, onSameRows, type Series } from '../line-up.ts';
import { listMeans, listPublishedMethod, tabulateCosts } from './costs.ts';

export function ownMethodTable({ archive, series }: PaperFindings): Exhibit | undefined {
  const brought = series().filter(({ isBrought }) => isBrought);
  if (brought.length === 0) return undefined;
  const shared = new Set(brought.flatMap(({ own }) => own.map(cellOf)));
  const entries = listMeans(onSameRows([...brought, ...listPublishedMethod(archive), ...listYardsticks(series())]));
  return tabulateCosts(
    entries.filter(({ rows }) => shared.has(cellOf(rows[0]))),
    archive,
    ['solver'],
    {
      id: 'own-method',
      title: `Mean cost of ${listInWords(brought.map(({ solver }) => solver.label))} and of other methods, on the same instances`,
    },
  );
}

/** A paragraph for each of the reader's solvers, at the longest limit that it has. */
export function stateOwnMethod({ series }: PaperFindings): Prose | undefined {
  const paragraphs = series()
    .filter(({ isBrought }) => isBrought)
    .flatMap((brought) => {
      const limit = Math.max(...brought.own.map((row) => row.limit));
      const atLimit = ({ cells }: Series): Row[][] => cells.filter(([row]) => row.limit === limit);
      const [own, ...others] = onSameRows([brought, ...listYardsticks(series())]);
      const comparisons = others.flatMap((other) => {
        const label = other.solver.label + listSigns(atLimit(other).flat()).join('');
        return atLimit(other).length > 0 ? { label, ...compareByFamily(atLimit(own), atLimit(other)) } : [];
      });
      const instances = countInstances(atLimit(own).flat());
      if (instances === 0 || comparisons.length === 0) return [];
      const wins = comparisons.flatMap(({ label, lower, ties }) => (lower ? `than ${label} on ${lower}${ties}` : []));
      const unbeaten = comparisons.flatMap(({ label, lower, ties }) => (lower ? [] : label + ties));
      return joinSentences(
        `At ${formatLimit(limit)}, ${own.solver.label} has run on ${instances} of the paper's instances.`,
        wins.length > 0 && `It has a lower mean cost ${wins.join('; ')}.`,
        unbeaten.length > 0 && `On no family does it beat ${unbeaten.join(', or ')}.`,
      );
    });
  return paragraphs.length > 0 ? { id: 'own-answer', style: 'answer', paragraphs } : undefined;
}

function listYardsticks(all: Series[]): Series[] {
  const isControl = ({ solver }: Series): boolean => 'solver' in solver && findSolver(solver.solver).role === 'control';
  const others = all.filter(({ isBrought }) => !isBrought);
  return [
    ...['torchmsat', 'lsu'].flatMap((name) => others.filter(({ nameInPaper }) => nameInPaper === name)),
    ...others.filter(isControl),
  ];
}

function compareByFamily(own: Row[][], others: Row[][]): Record<'lower' | 'ties', string> {
  const otherMeans = new Map(others.map((rows) => [cellOf(rows[0]), meanCost(rows)]));
  const bySign = groupBy(own, (rows) => Math.sign(meanCost(rows) - Number(otherMeans.get(cellOf(rows[0])))));
  const familiesAt = (sign: number): string =>
    listInWords(bySign.get(sign)?.map(([row]) => familyOf(row.instance)) ?? []);
  return { lower: familiesAt(-1), ties: familiesAt(0) && ` (equal on ${familiesAt(0)})` };
}
