export const MAX_VARIABLES = 200_000_000;
export const MAX_CLAUSES = 500_000_000;
export const MAX_LITERALS = 1_000_000_000;
export const MAX_UNPACKED_BYTES = 32 * 2 ** 30;
export const MAX_WEIGHT = 2n ** 63n - 1n;

export function describeExcess(what: string, found: number | bigint | string, limit: number | bigint): string {
  return `${what} ${found} is past the limit of ${limit.toLocaleString('en-US')}`;
}
