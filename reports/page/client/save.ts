// Saves a table or a figure as it is shown: under the filter, and in the order of its rows.
import { createView } from '../../figures/layout.ts';
import { formatCsv } from '../../formats/csv.ts';
import { toLatex } from '../../formats/latex-table.ts';
import { fullLabel, type Table } from '../../formats/table.ts';
import { toMarkdown } from '../../formats/text-forms.ts';
import type { Picture } from './figures.ts';

export function saveTable(table: Table, form: string): void {
  const rows = table.rows.map((cells) =>
    cells.map((cell) => (typeof cell === 'object' && 'inCsv' in cell ? cell.text : cell)),
  );
  if (form === 'CSV') download(`${table.id}.csv`, new Blob([formatCsv(table.columns.map(fullLabel), rows)]));
  else if (form === 'LaTeX') download(`${table.id}.tex`, new Blob([toLatex(table)]));
  else download(`${table.id}.md`, new Blob([toMarkdown(table)]));
}

/** With its title and notes inside, since it leaves its caption behind. */
export async function saveFigure({ figure, layout }: Picture, form: string): Promise<void> {
  const drawing = createView(figure, { ...layout, isTitled: true }, { renderer: 'none' });
  const canvas = form === 'PNG' && (await drawing.toCanvas(2));
  const content = canvas
    ? await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve))
    : new Blob([await drawing.toSVG()]);
  drawing.finalize();
  if (content) download(`${figure.id}.${form.toLowerCase()}`, content);
}

function download(name: string, content: Blob): void {
  Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name }).click();
}
