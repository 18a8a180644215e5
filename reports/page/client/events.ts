// The page's scripts are inlined one by one, so they share only these types, and talk through events.

export type Facets = Partial<Record<'group' | 'solver' | 'limit' | 'instance', string | number>>;

export type Filter = (facets: Facets) => boolean;

declare global {
  interface DocumentEventMap {
    /** The filters have changed. */
    filter: CustomEvent<Filter>;
    /** The reader wants to see the runs behind a mean or a point. */
    drill: CustomEvent<Facets>;
  }
}
