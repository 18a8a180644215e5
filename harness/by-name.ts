/** A look-up for names that the plan guarantees. */
export function byName<Item extends { name: string }>(items: Item[]): (name: string) => Item {
  const index = new Map(items.map((item) => [item.name, item]));
  return (name) => {
    const item = index.get(name);
    if (!item) throw new Error(`"${name}" is not part of the experiment.`);
    return item;
  };
}
