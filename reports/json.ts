// What --json prints. Programs read it: fields may be added, and never renamed. docs/reference/json.md describes it.
import { stateCertificates } from './data/certificates.ts';
import { isNarrowed } from './data/choice.ts';
import { isFinished } from './data/warnings.ts';
import { toObjects } from './formats/csv.ts';
import type { Report } from './report.ts';
import { findAnswer } from './sections/comparison.ts';
import type { TableId } from './sections/exhibits.ts';
import { listVerdicts } from './sections/paper.ts';

export function toJson(report: Report): object {
  const { dataset, warnings, anytime, track, study, table, sections } = report;
  const rowsOf = (id: TableId): object[] | null => {
    const found = table(id);
    return found ? toObjects(found) : null;
  };
  const answers = report.isAboutPaper
    ? sections[0].blocks().flatMap((block) => ('answer' in block ? block.answer : []))
    : [];
  const grids = study()?.grids.map(({ name, settings, pick }) => ({
    ...{ name, settings: settings.length, picked: pick?.name ?? null, parameters: pick?.setting?.parameters ?? null },
  }));
  return {
    name: dataset.title,
    finished: isFinished(dataset),
    answer: (report.isAboutPaper ? answers[0] : findAnswer(report)) ?? stateCertificates(dataset) ?? null,
    headline: anytime() && !report.isAboutPaper ? track() : null,
    rankings: { anytime: rowsOf('ranking'), exact: rowsOf('proofs') },
    pairs: { anytime: rowsOf('pairs'), exact: rowsOf('proof-pairs') },
    certified_only: dataset.needsCertificate === true,
    certificates: rowsOf('certificates'),
    scores: rowsOf('score'),
    study: grids
      ? { grids, held_out_families: dataset.heldOut ?? null, settings: rowsOf('grid'), sides: rowsOf('held-out') }
      : null,
    statistics: rowsOf('statistics'),
    regret: rowsOf('regret'),
    verdicts: listVerdicts(report, isNarrowed(report.choice)).map(({ claim, outcome, gist, lack }) => ({
      ...{ claim, outcome, finding: gist, from_stored_run: lack !== undefined },
    })),
    warnings,
  };
}
