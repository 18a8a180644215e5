// The verdicts, the numbers behind them, and the rules by which they were reached.

import type { Row } from '../../data/dataset.ts';
import { keyToMarks, listSigns } from '../../data/marks.ts';
import { FAMILY, meanRunsOf, SOURCE } from '../../exhibits/columns.ts';
import { declare, type Exhibit, type Prose } from '../../formats/exhibit.ts';
import { count, formatLimit, formatMean, joinSentences, listInWords } from '../../formats/text.ts';
import { byFamily, type Verdict } from '../claims.ts';
import type { PaperFindings } from '../findings.ts';
import { meanCost } from '../line-up.ts';
import { GPU_CLAIM, GPU_CLAIM_COMMAND, LONGEST_LIMIT } from '../published.ts';

import { stateInference } from './procedure.ts';

export function stateVerdicts(findings: PaperFindings): Prose {
  const verdicts = findings.verdicts();
  if (verdicts.length === 0)
    return { paragraphs: ['No claim of the paper can be judged on this part of the results.'] };
  const tally = (['reproduced', 'not reproduced', 'not tested'] as const).flatMap((outcome) => {
    const { length } = verdicts.filter((verdict) => verdict.outcome === outcome);
    return length > 0 ? `${length} ${length > 1 ? 'are' : 'is'} ${outcome}` : [];
  });
  const stored = verdicts.filter(({ isFromStoredRun }) => isFromStoredRun).length;
  const text = joinSentences(
    `Of ${count(verdicts.length, 'claim')} of the paper, ${listInWords(tally)}.`,
    stored > 0 && `A stored run decides ${stored} of them.`,
    stateInference(findings),
  );
  return { id: 'answer', style: 'answer', paragraphs: [text] };
}

export function verdictTable({ verdicts, dataset }: PaperFindings): Exhibit | undefined {
  const isUntested =
    !dataset.isPublished && verdicts().some(({ claim, outcome }) => claim === GPU_CLAIM && outcome === 'not tested');
  return declare({
    id: 'verdicts',
    title: "The paper's claims",
    note:
      joinSentences(
        verdicts().some(({ isFromStoredRun }) => isFromStoredRun) && '‡ from a stored run.',
        keyToMarks(verdicts().flatMap(listPending)),
      ) || undefined,
    hint: isUntested ? `With a GPU, run "${GPU_CLAIM_COMMAND}".` : undefined,
    items: verdicts(),
    columns: [
      { name: 'claim', label: 'Claim', of: ({ claim }) => claim },
      {
        name: 'outcome',
        label: 'Verdict',
        of: (one) => ({
          text: one.outcome + (one.isFromStoredRun ? '‡' : listSigns(listPending(one)).join('')),
          value: one.outcome,
        }),
      },
      { name: 'finding', label: 'Finding', of: ({ finding }) => finding },
      { name: 'from_stored_run', of: ({ isFromStoredRun }) => ({ text: '', value: isFromStoredRun }) },
    ],
  });
}

function listPending({ evidence = [] }: Verdict): Row[] {
  return evidence.flatMap(({ rows }) => rows.filter(({ isPending }) => isPending));
}

export function evidenceTable({ verdicts }: PaperFindings): Exhibit | undefined {
  const items = verdicts().flatMap(({ claim, evidence = [] }) =>
    evidence.flatMap((line) => {
      const label = line.label + listSigns(line.rows).join('');
      return byFamily(line.rows).map((rows) => ({ claim, line, label, rows, row: rows[0] }));
    }),
  );
  return declare({
    id: 'evidence',
    title: 'The numbers behind the verdicts',
    caption: `They are mean costs at ${formatLimit(LONGEST_LIMIT)}, unless a line or the claim's rule says otherwise.`,
    note: keyToMarks(items.flatMap(({ rows }) => rows)),
    isGrouped: true,
    pivot: { across: ['family'], value: 'value' },
    items,
    columns: [
      { name: 'claim', label: 'Claim', of: ({ claim }) => claim },
      { name: 'of', label: 'Of', of: ({ line, label }) => ({ text: label, value: line.label }) },
      SOURCE,
      FAMILY,
      {
        name: 'value',
        measure: { format: formatMean },
        of: ({ line, rows }) => (line.read ?? meanCost)(rows),
        runs: ({ line, row }) => line.isWhole && meanRunsOf(row),
      },
    ],
  });
}

export function listRules({ verdicts }: PaperFindings): Prose | undefined {
  const paragraphs = verdicts().map(({ claim, rule }) => `${claim}. ${rule}`);
  return paragraphs.length > 0
    ? { id: 'rules', title: 'How each claim is judged', style: 'list', paragraphs }
    : undefined;
}
