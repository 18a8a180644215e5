// Collects a solver's own statistics from its output. RE2 takes time in proportion to the text whatever the pattern,
// and the text is bounded, so no pattern can hang the harness.

import { copyStart } from './log.ts';

const FIRST_LINES = 1000;
const LAST_LINES = 10_000;
const LONGEST_LINE = 400;

export class Collector {
  private readonly first: string[] = [];
  private last: string[] = [];

  add(line: string): void {
    if (/^[ov] /.test(line)) return;
    const kept = line.length > LONGEST_LINE ? copyStart(line, LONGEST_LINE) : line;
    (this.first.length < FIRST_LINES ? this.first : this.last).push(kept);
    if (this.last.length === 2 * LAST_LINES) this.last = this.last.slice(LAST_LINES);
  }

  /** For each name, the number in the last line that its pattern finds one in. Standard output comes before standard error. */
  async read(patterns: Record<string, string>, stderrTail: string): Promise<Record<string, number>> {
    const { RE2JS } = await import('re2js');
    const lines = [...stderrTail.split('\n'), ...this.first, ...this.last].reverse();
    const values = Object.entries(patterns).flatMap(([name, source]) => {
      const pattern = RE2JS.compile(source);
      for (const line of lines) {
        const matcher = pattern.matcher(line);
        const text =
          matcher.find() &&
          matcher
            .group(1)
            ?.trim()
            .replace(/,(?=\d{3}(\D|$))/g, '');
        if (text && Number.isFinite(Number(text))) return [[name, Number(text)] as const];
      }
      return [];
    });
    return Object.fromEntries(values);
  }
}
