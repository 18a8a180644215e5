import { isPaperInstance } from '../harness/experiment/experiment.ts';
import { type Choice, choose, isNarrowed, listMenu, type Menu } from './data/choice.ts';
import type { Dataset } from './data/dataset.ts';
import { listWarnings } from './data/warnings.ts';
import type { Figure } from './figures/style.ts';
import type { Table } from './formats/table.ts';
import { type Archive, chooseInArchive } from './paper/archive.ts';
import { isAboutPaper } from './paper/subject.ts';
import { listPicks } from './ranking/study.ts';
import { listComparisonSections } from './sections/comparison.ts';
import { createExhibits, type Exhibits, FIGURE_IDS, TABLE_IDS } from './sections/exhibits.ts';
import { listPaperSections } from './sections/paper.ts';
import { showProvenance } from './sections/provenance.ts';
import { type Section, showTables } from './sections/section.ts';

export interface Report extends Exhibits {
  /** The experiment before the choice. `dataset` is what is left of it. */
  whole: Dataset;
  choice: Choice;
  warnings: string[];
  sections: Section[];
}

/**
 * The one source of every number, for the files, the terminal and the page's filter. It needs nothing of Node.
 * `openArchive` is called only if some instance is the paper's.
 */
export function buildReport(given: Dataset, openArchive: () => Archive | undefined, choice: Choice = {}): Report {
  const whole = { ...given, picks: given.picks ?? listPicks(given) };
  const dataset = choose(whole, choice);
  const archive = whole.instances.some(isPaperInstance) ? openArchive() : undefined;
  const exhibits = createExhibits(dataset, isAboutPaper(whole), archive && chooseInArchive(archive, choice));
  const sections = [
    ...(exhibits.isAboutPaper ? listPaperSections(exhibits, isNarrowed(choice)) : listComparisonSections(exhibits)),
    { id: 'runs', title: 'Single runs', blocks: () => showTables(exhibits, 'raw-costs') },
    { id: 'method', title: 'How it was run', blocks: () => showProvenance(exhibits) },
  ];
  return { ...exhibits, whole, choice, warnings: listWarnings(dataset), sections };
}

/** A report about the paper shows the stored run too, so that can be chosen from. */
export function listChoices({ dataset, archive, isAboutPaper }: Report): Menu {
  return listMenu(isAboutPaper && archive && !dataset.isPublished ? [dataset, archive.stored] : [dataset]);
}

export function listTables({ table }: Report): Table[] {
  return TABLE_IDS.flatMap((id) => table(id) ?? []);
}

export function listFigures({ figure, gridFigures }: Report): Figure[] {
  return [...FIGURE_IDS.flatMap((id) => figure(id) ?? []), ...gridFigures()];
}
