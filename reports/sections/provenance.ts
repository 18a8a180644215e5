import { formatMachine } from '../../harness/experiment/invocation.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { listBuilds } from '../../harness/store/identity.ts';
import { listRecords } from '../data/dataset.ts';
import { describeMethod } from '../data/method.ts';
import type { Exhibits } from './exhibits.ts';
import type { Block } from './section.ts';

/** This run's, and the stored run's if it stands in. */
export function listMethods({ dataset, archive, entries }: Exhibits): string[] {
  const used = new Set(entries().flatMap(({ source, solver }) => (source === 'stored run' ? solver.name : [])));
  const stored = archive && { ...archive.stored, rows: archive.stored.rows.filter(({ solver }) => used.has(solver)) };
  const own = dataset.isPublished ? dataset.description : describeMethod(dataset);
  return [own, stored && describeMethod(stored, 'The stored run, which ships with the harness,')].flatMap(
    (text) => text || [],
  );
}

export function showProvenance(exhibits: Exhibits): Block[] {
  const { dataset } = exhibits;
  const commands = dataset.invocations.map(
    ({ startedAt, command, jobs, executor, versions, machine }) =>
      `torchmsat ${command.join(' ')} (${startedAt}; ${formatMachine(machine)}; ` +
      `${executor === 'local' ? `${jobs} at once` : executor}; commit ${versions.commit ?? 'not known'})`,
  );
  const records = listRecords(dataset);
  const recordsOf = groupBy(records, ({ solver }) => solver);
  const builds = dataset.solvers.map((solver) => {
    const { name, label, version } = solver;
    const facts = [
      label !== name && `${name} in configs and CSV files`,
      version,
      ...listBuilds(recordsOf.get(name) ?? [], solver).map((hash) => `build ${hash}`),
    ];
    return `${label}: ${facts.filter(Boolean).join(', ') || 'no build is known'}`;
  });
  const lists = [
    { title: 'Solvers', items: builds },
    { title: 'Commands', items: commands },
  ];
  return [...listMethods(exhibits).map((text) => ({ text })), ...(records.length > 0 ? lists : [])];
}
