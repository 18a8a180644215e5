import type { CommandSpec } from '../experiment/experiment.ts';
import type { RunRecord, Status } from '../experiment/record.ts';
import { findShellSyntax } from '../launch/inspect-command.ts';
import { findScriptFault } from '../process/programs.ts';
import type { Judge } from './judge.ts';
import { DEFAULT_GRACE_SECONDS, type RunSetting } from './start.ts';
import type { Ending } from './watch/messages.ts';

type Explanation = Pick<RunRecord, 'detail' | 'hint'>;

/** A parser's complaint, in the words that those of MaxSAT solvers use. */
const UNREADABLE_INPUT =
  /pars(e|ing) ?error|\bheader\b|\bp w?cnf\b|problem line|unexpected (char|token)|unrecogni[sz]ed input|input format/i;

/** The cause of a run with no answer or a bad end, and the setting to try. It names only what there is a sign of. */
export function explainFailure(
  status: Status,
  { spec, launcher }: RunSetting,
  judge: Judge,
  ending: Ending,
): Explanation {
  const lastError = ending.stderrTail
    .trim()
    .split(/[\r\n]+/)
    .at(-1)
    ?.slice(0, 200);
  const said = lastError && `Standard error ends with: ${lastError}`;
  const hinting = (...parts: (string | false | undefined)[]): Explanation => ({
    hint: parts.filter(Boolean).join(' ') || undefined,
  });
  if (status === 'memory-out') return hinting('Raise "memoryLimitMb", or lower --jobs.');
  if (status === 'output-limit') return hinting('Raise "outputLimitMb".');
  if (!('command' in spec)) return hinting(status === 'crashed' && said);
  const cause =
    findScriptFault(launcher.program) ??
    findShellSyntax(spec) ??
    (judge.best ? undefined : suggestFormat(spec, judge, ending));
  if (status === 'crashed') return hinting(cause, said);
  if (status !== 'no-answer') return hinting(said);
  const { detail, hint } = explainNoAnswer(spec, judge, ending);
  return { detail, ...hinting(cause ?? hint, said) };
}

function explainNoAnswer(spec: CommandSpec, judge: Judge, { stoppedFor, outlivedGrace }: Ending): Explanation {
  const hasSpoken = judge.claim !== undefined || judge.claimedTrace.length > 0 || judge.laterTrace.length > 0;
  if (stoppedFor !== 'time') {
    if (hasSpoken) return { detail: 'it gave up with no model' };
    const hint =
      judge.log.lineCount > 0 ? 'Lines must start with "o", "s" or "v"; a script can translate its output.' : undefined;
    return { detail: 'it printed no protocol line', hint };
  }
  const detail = 'it had no model in time';
  if (judge.laterTrace.length > 0) return { detail, hint: 'One came after the limit: try "models": "at-end".' };
  if (outlivedGrace) {
    const grace = spec.graceSeconds ?? DEFAULT_GRACE_SECONDS;
    return {
      detail,
      hint: `It was killed ${grace} s after SIGTERM: try a longer "graceSeconds"${spec.models === 'streamed' ? ' with "models": "at-end"' : ''}.`,
    };
  }
  if (judge.claimedTrace.length > 0)
    return { detail, hint: 'It claimed a cost, but must print the model on SIGTERM, or after each "o" line.' };
  if (judge.log.lineCount > 0) return { detail };
  const isBufferedPython =
    spec.command.some((word) => /python[\d.]*$|\.py$/.test(word)) &&
    !spec.command.includes('-u') &&
    !spec.env?.PYTHONUNBUFFERED;
  return {
    detail: 'it had printed nothing in time',
    hint: isBufferedPython
      ? 'Python holds back what it prints to a pipe: try "env": { "PYTHONUNBUFFERED": "1" }.'
      : undefined,
  };
}

function suggestFormat({ format }: CommandSpec, judge: Judge, { stderrTail }: Ending): string | undefined {
  if (!UNREADABLE_INPUT.test(`${judge.log}`.replace(/^c .*/gm, '') + stderrTail)) return undefined;
  return `It seems unable to read the instance: try "format": "${format === 'wcnf' ? 'wcnf-old' : 'wcnf'}".`;
}
