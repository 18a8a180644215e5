// Joins the layers: an experiment gets the paper's exhibits if it is about the paper, and otherwise those of a comparison.

import { groupsOf } from '../harness/experiment/look-up.ts';
import { type Choice, choose, describeChoice, listMenu, type Menu } from './data/choice.ts';
import type { Dataset } from './data/dataset.ts';
import { listWarnings } from './data/warnings.ts';
import { COMPARISON, type Output, openCatalogue, type Section } from './exhibits/catalogue.ts';
import { REFERENCES } from './exhibits/method.ts';
import { type Block, type Exhibit, isExhibit } from './formats/exhibit.ts';
import { count, listInWords } from './formats/text.ts';
import type { Archive } from './paper/archive.ts';
import { REPRODUCTION } from './paper/exhibits/catalogue.ts';
import { examinePaper, isAboutPaper } from './paper/findings.ts';
import { PAPER_REFERENCE } from './paper/published.ts';
import { examine, type Findings } from './ranking/findings.ts';
import { listPicks } from './ranking/study.ts';

export interface Report {
  /** What the page is. */
  heading: string;
  isAboutPaper: boolean;
  /** The experiment before the choice. `dataset` is what is left of it. */
  whole: Dataset;
  dataset: Dataset;
  choice: Choice;
  findings: Findings;
  /** The other results that its numbers may come from, by the `source` of their rows. */
  sources: Map<string, Dataset>;
  /** What a reader can choose from. */
  menu: Menu;
  warnings: string[];
  sections: Section[];
  /** BibTeX entries. */
  references: string[];
}

/**
 * The one source of every number, for the files, the terminal and the page's filter. It needs nothing of Node.
 * `openArchive` is called only for a report about the paper.
 */
export function buildReport(given: Dataset, openArchive?: () => Archive | undefined, choice: Choice = {}): Report {
  const whole = { ...given, picks: given.picks ?? listPicks(given) };
  const archive = isAboutPaper(whole) ? openArchive?.() : undefined;
  const layer = archive ? reportOnPaper(whole, archive, choice) : reportOnSolvers(whole, choice);
  return { ...layer, isAboutPaper: archive !== undefined, whole, choice, warnings: listWarnings(layer.dataset) };
}

type Layer = Omit<Report, 'isAboutPaper' | 'whole' | 'choice' | 'warnings'>;

function reportOnSolvers(whole: Dataset, choice: Choice): Layer {
  const dataset = choose(whole, choice);
  const findings = examine(dataset, choice);
  const grids = [...new Set(whole.solvers.flatMap(({ setting }) => setting?.of ?? []))];
  const { length } = whole.solvers;
  const names = length > 3 ? count(length, 'solver') : listInWords(whole.solvers.map(({ label }) => label));
  return {
    heading:
      grids.length > 0
        ? `A study of the settings of ${listInWords(grids)}`
        : `${length > 1 ? 'A comparison' : 'The results'} of ${names}`,
    dataset,
    findings,
    sources: new Map(),
    menu: listMenu([dataset]),
    sections: openCatalogue(COMPARISON, findings, describeChoice(choice)),
    references: REFERENCES,
  };
}

function reportOnPaper(whole: Dataset, wholeArchive: Archive, choice: Choice): Layer {
  const paper = examinePaper(whole, wholeArchive, choice);
  const { dataset, archive } = paper;
  const sources = [archive.published, archive.stored, archive.storedStudy];
  return {
    heading: dataset.isPublished ? 'The published results of torchmSAT' : 'A reproduction of torchmSAT',
    dataset,
    findings: paper.own,
    sources: new Map(sources.map((source) => [source.rows[0]?.source ?? '', source])),
    menu: listMenu(dataset.isPublished ? [dataset] : [dataset, archive.stored]),
    sections: openCatalogue(REPRODUCTION, paper, describeChoice(choice)),
    references: [PAPER_REFERENCE, ...REFERENCES],
  };
}

/** Each once, in the order of the page. A table and a figure may share an id. */
export function listBlocks({ sections }: Pick<Report, 'sections'>, output?: Output): Block[] {
  const blocks = sections.flatMap((section) => section.blocks(output));
  const keyOf = (block: Block): unknown => (isExhibit(block) ? pathOfExhibit(block) : block);
  return groupsOf(blocks, keyOf).map(([first]) => first);
}

export function listExhibits(report: Pick<Report, 'sections'>): Exhibit[] {
  return listBlocks(report).filter(isExhibit);
}

/** From the report's folder, with no suffix. */
export function pathOfExhibit({ id, chart }: Exhibit): string {
  return `${chart ? 'figures' : 'tables'}/${id}`;
}
