import { groupBy } from '../../harness/experiment/look-up.ts';
import type { ProofCheck } from '../../harness/experiment/proof.ts';
import { isVerifiedOptimum, listProofRuns } from '../data/certificates.ts';
import type { Dataset } from '../data/dataset.ts';
import { type Cell, numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { formatSeconds } from '../formats/text.ts';

/** Undefined if no run was to write a proof. */
export function certificateTable(dataset: Dataset): Table | undefined {
  const runsOf = groupBy(listProofRuns(dataset), ({ solver }) => solver);
  const lines = dataset.solvers.flatMap((solver) => {
    const runs = runsOf.get(solver.name) ?? [];
    const proofs = runs.flatMap(({ record }) => record?.proof ?? []);
    const countOf = (wanted: ProofCheck['verdict']): number =>
      proofs.filter(({ verdict }) => verdict === wanted).length;
    const mostOf = (field: 'bytes' | 'checkSeconds'): number | undefined =>
      proofs.flatMap((proof) => proof[field] ?? []).sort((low, high) => high - low)[0];
    const optima = runs.filter(isVerifiedOptimum).length;
    const counts = [runs.length, optima, countOf('verified') - optima, countOf('rejected'), countOf('not-checked')];
    return runs.length > 0 ? { solver, counts, bytes: mostOf('bytes'), seconds: mostOf('checkSeconds') } : [];
  });
  if (lines.length === 0) return undefined;
  return {
    id: 'certificates',
    title: 'Proofs, as VeriPB judged them',
    note: 'Certified: the proof shows the optimum, or that no model exists. Bound only: it is verified, and leaves a gap.',
    columns: [
      ...textColumns('Solver'),
      ...numberColumns('Runs', 'Certified', 'Bound only', 'Rejected', 'Not checked', 'Largest', 'Longest check'),
    ],
    rows: lines.map(({ solver, counts, bytes, seconds }) => [
      ...[solver.label, ...counts.map(numberCell), sizeCell(bytes)],
      seconds === undefined ? '' : { text: `${formatSeconds(seconds)} s`, value: seconds },
    ]),
    plain: {
      columns: 'solver runs certified bound_only rejected not_checked largest_bytes longest_check_s'.split(' '),
      rows: lines.map(({ solver, counts, bytes, seconds }) => [
        solver.name,
        ...[...counts, bytes, seconds].map(numberCell),
      ]),
    },
  };
}

function sizeCell(bytes?: number): Cell {
  if (bytes === undefined) return '';
  return { text: bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`, value: bytes };
}
