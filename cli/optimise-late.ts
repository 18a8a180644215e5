/**
 * A report runs thousands of functions for a moment each, and optimising them all takes more CPU time than running them.
 * With this flag, V8 waits about fifteen times as long as usual. It has another name from Node 21 on.
 */
export const OPTIMISE_LATE = process.version.startsWith('v20.')
  ? '--interrupt-budget=2000000'
  : '--invocation-count-for-turbofan=45000';
