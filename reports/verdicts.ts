import { isDeepStrictEqual } from 'node:util';
import { FAMILY_NAMES, PAPER_ROWS } from '../generators/families.ts';
import { type Dataset, findBuiltIn, type Row } from './dataset.ts';
import { counterpartIn, groupOf, paperCost, paperRows, regretAgainstOptimum } from './measures.ts';
import { PAPER_LIMITS } from './published.ts';
import { groupBy, indexBy, mean } from './statistics.ts';
import { formatLimit, formatMean } from './text.ts';

export interface Verdict {
  claim: string;
  outcome: 'reproduced' | 'not reproduced' | 'not tested';
  /** The rule that was applied and its numbers, or what was missing. */
  evidence: string;
  /** How the runs behind it differ from the paper's. */
  caveat?: string;
}

/** `holds` is undefined where the data cannot tell. `rows` are torchmsat's runs behind the finding. */
interface Finding {
  holds?: boolean;
  evidence: string;
  rows?: Row[];
}

/** What the paper's table prints for GT at 10 minutes, and calls on par. */
const ON_PAR_REGRET = 2;

export function judgeClaims(dataset: Dataset): Verdict[] {
  const allInstances = FAMILY_NAMES.length * PAPER_ROWS;
  return [
    toVerdict(dataset, 'torchmSAT beats RC2 and FM', beatsExactSolvers(dataset), allInstances),
    toVerdict(dataset, 'torchmSAT is on par with LSU on GT', matchesLsuOnGt(dataset), PAPER_ROWS),
    toVerdict(dataset, "torchmSAT's regret falls with time", improvesWithTime(dataset), allInstances),
    toVerdict(dataset, 'A GPU gives lower costs', gainsFromGpu(dataset), allInstances),
  ];
}

function beatsExactSolvers(dataset: Dataset): Finding {
  const matches = matchUp(dataset, ['rc2', 'fm']);
  if (matches.length === 0) return { evidence: "It needs runs of torchmsat, rc2 and fm on the paper's instances." };
  const families = meansByFamily(matches);
  const rivals = matches.flatMap((match) => match.slice(1));
  const unanswered = rivals.filter(({ cost }) => cost === undefined).length;
  return {
    holds: families.every(({ means: [own, ...others] }) => others.every((other) => own < other)),
    evidence:
      `Its mean cost at ${lastLimitOf(dataset)} must be the lowest in every family. torchmSAT / RC2 / FM: ${listMeans(families, ' / ')}. ` +
      `RC2 and FM had no answer in ${unanswered} of ${rivals.length} runs, which counts as every clause violated.`,
    rows: matches.map(([own]) => own),
  };
}

function matchesLsuOnGt(dataset: Dataset): Finding {
  const matches = matchUp(dataset, ['lsu']).filter(([own]) => own.instance.family === 'gt');
  if (matches.length === 0) return { evidence: 'It needs runs of torchmsat and lsu on GT.' };
  const [own, lsu] = meansByFamily(matches)[0].means;
  return {
    holds: own - lsu <= ON_PAR_REGRET,
    evidence:
      `Its mean cost at ${lastLimitOf(dataset)} may pass LSU's by at most ${ON_PAR_REGRET}, the regret that the paper prints. ` +
      `It is ${formatMean(own)}, and LSU's is ${formatMean(lsu)}.`,
    rows: matches.map(([row]) => row),
  };
}

function improvesWithTime(dataset: Dataset): Finding {
  const { limits } = dataset;
  const rowAt = indexBy(ownRows(dataset), ({ instance, seed, limit }) => [instance.name, seed, limit]);
  const series = matchUp(dataset, []).map(([{ instance, seed }]) =>
    limits.flatMap((limit) => rowAt(instance.name, seed, limit)),
  );
  if (limits.length < 2 || series.length === 0)
    return { evidence: "It needs runs of torchmsat on the paper's instances, with two limits or more." };
  const families = meansByFamily(series, regretAgainstOptimum);
  const open = families.filter(({ means }) => means[0] > 0);
  if (open.length === 0) return { evidence: 'torchmsat had every optimum at the first limit already.' };
  return {
    holds: open.every(({ means }) => means[means.length - 1] < means[0]),
    evidence:
      `Its mean regret against the optimum must fall from ${formatLimit(limits[0])} to ${lastLimitOf(dataset)} in every ` +
      `family where it is not 0 already. ${listMeans(families, ' → ')}.`,
    rows: series.map(([first]) => first),
  };
}

function gainsFromGpu(dataset: Dataset): Finding {
  if (dataset.isPublished) return { evidence: 'The paper shows its GPU results in figures alone, with no numbers.' };
  const all = matchUp(dataset, ['torchmsat-gpu']);
  const matches = all.filter(([, gpu]) => gpu.record?.device?.isSoftware === false);
  if (all.length === 0) return { evidence: 'It needs runs of torchmsat and torchmsat-gpu, on a machine with a GPU.' };
  if (matches.length === 0)
    return { evidence: 'torchmsat-gpu ran on a software adapter, which says nothing of a GPU.' };
  const families = meansByFamily(matches);
  return {
    holds: families.every(({ means: [cpu, gpu] }) => gpu <= cpu) && families.some(({ means: [cpu, gpu] }) => gpu < cpu),
    evidence:
      `The GPU's mean cost at ${lastLimitOf(dataset)} must be lower in some family and higher in none. CPU / GPU: ` +
      `${listMeans(families, ' / ')}. The CPU engine here is sparse, and far faster than the paper's.`,
    rows: matches.map(([own]) => own),
  };
}

function ownRows(dataset: Dataset): Row[] {
  return findBuiltIn(dataset, 'torchmsat') ? paperRows(dataset).filter(({ solver }) => solver === 'torchmsat') : [];
}

/** Each run of torchmsat at the last limit, followed by its rivals' runs, where all of them exist. */
function matchUp(dataset: Dataset, rivals: string[]): Row[][] {
  const finders = rivals.map((rival) => counterpartIn(dataset, rival));
  return ownRows(dataset)
    .filter(({ limit }) => limit === dataset.limits.at(-1))
    .map((row) => [row, ...finders.flatMap((find) => find(row) ?? [])])
    .filter((match) => match.length > rivals.length);
}

function meansByFamily(matches: Row[][], measure = paperCost): { family: string; means: number[] }[] {
  return [...groupBy(matches, ([first]) => groupOf(first.instance))].map(([family, group]) => ({
    family,
    means: group[0].map((_, place) => mean(group.map((match) => measure(match[place])))),
  }));
}

function listMeans(families: ReturnType<typeof meansByFamily>, separator: string): string {
  return families.map(({ family, means }) => `${family} ${means.map(formatMean).join(separator)}`).join('; ');
}

function lastLimitOf({ limits }: Dataset): string {
  return formatLimit(limits[limits.length - 1]);
}

function toVerdict(
  dataset: Dataset,
  claim: string,
  { holds, evidence, rows = [] }: Finding,
  paperCount: number,
): Verdict {
  if (holds === undefined) return { claim, outcome: 'not tested', evidence };
  const indices = [...new Set(rows.map(({ instance }) => instance))].map(({ index }) => Number(index));
  const covered = indices.filter((index) => index <= PAPER_ROWS).length;
  const solver = findBuiltIn(dataset, 'torchmsat');
  const options = solver && 'options' in solver ? solver.options : {};
  const caveats = [
    !isDeepStrictEqual(dataset.limits, PAPER_LIMITS) &&
      `The limits are ${dataset.limits.join(', ')} s, not the paper's ${PAPER_LIMITS.join(', ')} s.`,
    covered < paperCount && `It rests on ${covered} of the paper's ${paperCount} instances.`,
    covered < indices.length && `${indices.length - covered} instance(s) are larger than the paper's.`,
    Object.keys(options).length > 0 && `torchmsat ran with the options ${JSON.stringify(options)}.`,
  ];
  return {
    claim,
    outcome: holds ? 'reproduced' : 'not reproduced',
    evidence,
    caveat: caveats.filter(Boolean).join(' ') || undefined,
  };
}
