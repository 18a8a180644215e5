import type { Filter } from './events.ts';

const form = document.querySelector('#filters') as HTMLFormElement;
const boxes = [...form.querySelectorAll<HTMLInputElement>('[name=solver]')];

form.addEventListener('input', announce);
form.addEventListener('reset', () => setTimeout(announce));
form.addEventListener('submit', (event) => event.preventDefault());
document.addEventListener('drill', ({ detail }) => {
  for (const name of ['group', 'limit', 'instance'] as const)
    (form.elements.namedItem(name) as HTMLInputElement).value = String(detail[name] ?? '');
  announce();
  // Figures above it change their height as they are drawn again.
  for (const delayMs of [0, 300])
    setTimeout(() => document.querySelector('#table-raw-costs')?.scrollIntoView({ block: 'center' }), delayMs);
});
announce();

function announce(): void {
  document.dispatchEvent(new CustomEvent('filter', { detail: readFilter() }));
}

/** A filter applies only to what has its field: a mean over a family has no instance. */
function readFilter(): Filter {
  const choices = new FormData(form);
  const hiddenSolvers = boxes.filter((box) => !box.checked).map((box) => box.value);
  const wanted = String(choices.get('instance')).trim().toLowerCase();
  const matches = (choice: unknown, value?: string | number): boolean =>
    value === undefined || !choice || choice === String(value);
  const [chosenGroup, chosenLimit] = [choices.get('group'), choices.get('limit')];
  return ({ group, solver, limit, instance }) =>
    matches(chosenGroup, group) &&
    matches(chosenLimit, limit) &&
    (solver === undefined || !hiddenSolvers.includes(String(solver))) &&
    (instance === undefined || String(instance).toLowerCase().includes(wanted));
}
