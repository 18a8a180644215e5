import { max } from 'd3-array';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { ProofCheck } from '../../harness/experiment/proof.ts';
import { isVerifiedOptimum, listProofRuns } from '../data/certificates.ts';
import { COUNT, declare, type Exhibit, type Measure, SECONDS } from '../formats/exhibit.ts';
import type { Findings } from '../ranking/findings.ts';
import { SOLVER, solverCell } from './columns.ts';

const BYTES: Measure = {
  format: (bytes) => (bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`),
};

export function certificateTable({ dataset }: Findings): Exhibit | undefined {
  const runsOf = groupBy(listProofRuns(dataset), ({ solver }) => solver);
  const items = dataset.solvers.flatMap((solver) => {
    const runs = runsOf.get(solver.name) ?? [];
    const proofs = runs.flatMap(({ record }) => record?.proof ?? []);
    const countOf = (wanted: ProofCheck['verdict']): number =>
      proofs.filter(({ verdict }) => verdict === wanted).length;
    return runs.length > 0
      ? { solver: solverCell(solver), proofs, countOf, optima: runs.filter(isVerifiedOptimum).length }
      : [];
  });
  return declare({
    id: 'certificates',
    title: 'Proofs, as VeriPB judged them',
    caption: 'A certified proof shows the optimum, or that no model exists; one of a bound only leaves a gap.',
    items,
    columns: [
      SOLVER,
      { name: 'runs', label: 'Runs', measure: COUNT, of: ({ proofs }) => proofs.length },
      { name: 'certified', label: 'Certified', measure: COUNT, of: ({ optima }) => optima },
      {
        name: 'bound_only',
        label: 'Bound only',
        measure: COUNT,
        of: ({ countOf, optima }) => countOf('verified') - optima,
      },
      { name: 'rejected', label: 'Rejected', measure: COUNT, of: ({ countOf }) => countOf('rejected') },
      { name: 'not_checked', label: 'Not checked', measure: COUNT, of: ({ countOf }) => countOf('not-checked') },
      {
        name: 'largest_bytes',
        label: 'Largest',
        measure: BYTES,
        of: ({ proofs }) => max(proofs, ({ bytes }) => bytes),
      },
      {
        name: 'longest_check_s',
        label: 'Longest check',
        measure: SECONDS,
        of: ({ proofs }) => max(proofs, (one) => one.checkSeconds),
      },
    ],
  });
}
