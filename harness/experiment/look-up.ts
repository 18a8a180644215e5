/** A look-up for names that the plan guarantees. */
export function byName<Item extends { name: string }>(items: Item[]): (name: string) => Item {
  const index = new Map(items.map((item) => [item.name, item]));
  return (name) => {
    const item = index.get(name);
    if (!item) throw new Error(`"${name}" is not part of the experiment.`);
    return item;
  };
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function groupsOf<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  return [...groupBy(items, keyOf).values()];
}

/** A look-up by several fields at once. */
export function indexBy<Item>(items: Item[], keyOf: (item: Item) => unknown[]): (...key: unknown[]) => Item[] {
  interface Branch {
    items: Item[];
    branches?: Map<unknown, Branch>;
  }
  const root: Branch = { items: [] };
  for (const item of items) {
    let branch = root;
    for (const field of keyOf(item)) {
      branch.branches ??= new Map();
      const next = branch.branches.get(field) ?? { items: [] };
      branch.branches.set(field, next);
      branch = next;
    }
    branch.items.push(item);
  }
  return (...key) => key.reduce<Branch | undefined>((branch, field) => branch?.branches?.get(field), root)?.items ?? [];
}

/** At most about `most` of the items, evenly spaced, with the first and the last. */
export function thin<Item>(items: Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, place) => place % stride === 0 || place === items.length - 1);
}
