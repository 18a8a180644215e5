// One verdict for each of the paper's claims. They are about its method, on its instances, at its limits. So an
// experiment decides a claim only if it has all of that, and otherwise the stored run does.
import { PAPER_ROWS } from '../../generators/families.ts';
import type { Dataset } from '../data/dataset.ts';
import type { Archive } from './archive.ts';
import { beatsExactSolvers, matchesLsuOnGt } from './claims/against-rivals.ts';
import type { Finding } from './claims/finding.ts';
import { gainsFromGpu } from './claims/gpu.ts';
import { improvesWithTime, meetsPublishedCosts } from './claims/on-the-clock.ts';
import { countInstances, onPaperRows } from './line-up.ts';
import { ALL_INSTANCES } from './published.ts';

export interface Verdict extends Omit<Finding, 'test'> {
  claim: string;
  outcome: 'reproduced' | 'not reproduced' | 'not tested';
  /** If the stored run decided it: what this experiment lacks. */
  lack?: string;
}

const CLAIMS: [claim: string, examine: (dataset: Dataset, archive: Archive) => Finding, instances: number][] = [
  ['The published costs', meetsPublishedCosts, ALL_INSTANCES],
  ['torchmSAT beats RC2 and FM', beatsExactSolvers, ALL_INSTANCES],
  ['torchmSAT is on par with LSU on GT', matchesLsuOnGt, PAPER_ROWS],
  ["torchmSAT's regret falls with time", improvesWithTime, ALL_INSTANCES],
  ['A GPU gives lower costs', gainsFromGpu, ALL_INSTANCES],
];

export function judgeClaims(whole: Dataset, archive: Archive): Verdict[] {
  const dataset = onPaperRows(whole);
  return CLAIMS.map(([claim, examine, needed]): Verdict => {
    const countCovered = ({ test }: Finding): number => countInstances(test?.rows ?? []);
    const own = examine(dataset, archive);
    if (countCovered(own) === needed) return toVerdict(claim, own);
    const lack = own.test ? `It has ${countCovered(own)} of the ${needed} instances.` : own.gist;
    const stored = dataset.isPublished ? undefined : examine(archive.stored, archive);
    if (stored && countCovered(stored) === needed) return { ...toVerdict(claim, stored), lack };
    return { claim, outcome: 'not tested', ...(own.test ? { gist: lack } : own) };
  });
}

function toVerdict(claim: string, { test, ...finding }: Finding): Verdict {
  return { claim, outcome: test?.holds ? 'reproduced' : 'not reproduced', ...finding };
}
