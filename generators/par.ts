import type { Formula } from '../formula/formula.ts';
import { Encoding, range, rangeWithout } from './encoding.ts';

/** The parity principle: a perfect matching of the complete graph on 2 × size + 1 vertices. */
export function generateParity(size: number): Formula {
  const encoding = new Encoding();
  const vertexCount = 2 * size + 1;
  const edgesByVertex = range(vertexCount).map((vertex) =>
    rangeWithout(vertexCount, vertex).map((other) => encoding.edge(vertex, other)),
  );
  for (const edges of edgesByVertex) encoding.addClause(edges);
  for (const edges of edgesByVertex) encoding.addAtMostOne(edges);
  return encoding.finish();
}
