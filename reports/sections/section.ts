import type { Figure } from '../figures/style.ts';
import type { Table } from '../formats/table.ts';
import type { Verdict } from '../paper/verdicts.ts';
import type { Exhibits, FigureId, TableId } from './exhibits.ts';

export type Block =
  | { answer: string }
  | { text: string }
  | { title: string; items: string[] }
  | { verdicts: Verdict[] }
  | { table: Table }
  | { figure: Figure };

/** What answers one question of a reader. The first of a report's sections has its main answer. */
export interface Section {
  id: string;
  title: string;
  /** What it takes to show anything, for a reader whose choice leaves it empty. */
  needs?: string;
  /** Empty if the results give no ground for it. */
  blocks(): Block[];
}

export function showTables(exhibits: Exhibits, ...ids: TableId[]): Block[] {
  return ids.map(exhibits.table).flatMap((table) => (table?.rows.length ? { table } : []));
}

export function showFigures(exhibits: Exhibits, ...ids: FigureId[]): Block[] {
  return ids.map(exhibits.figure).flatMap((figure) => (figure ? { figure } : []));
}
