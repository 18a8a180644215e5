/** The `s` lines of the MaxSAT Evaluation's protocol, with their exit codes. */
export const EXIT_CODES = { 'OPTIMUM FOUND': 30, UNSATISFIABLE: 20, SATISFIABLE: 10, UNKNOWN: 0 } as const;

export type Verdict = keyof typeof EXIT_CODES;

export function isProtocolExit(exitCode: number | undefined): boolean {
  return Object.values<number | undefined>(EXIT_CODES).includes(exitCode);
}
