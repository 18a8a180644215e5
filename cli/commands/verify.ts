import { statSync } from 'node:fs';
import { UsageError } from '../../formula/errors.ts';
import { type Command, INSTANCES, optionalText, print, tell, withFile } from '../arguments/command.ts';

export const verify: Command = {
  usage: 'verify <file> [output]',
  summary: "Check a solver's output against the formula, or every cost of a run folder against its model",
  example: 'verify formula.wcnf answer.txt --violated',
  options: (parser) =>
    withFile(
      withFile(parser, 'file', 'The formula, or a run folder'),
      'output',
      "The solver's output; - for standard input",
    )
      .option('violated', { type: 'boolean', describe: 'List the soft clauses that the model violates' })
      .option('instances', INSTANCES),
  async run(args) {
    const { file, output, violated: listsViolated } = args;
    if (output === undefined) {
      if (!statSync(String(file), { throwIfNoEntry: false })?.isDirectory())
        throw new UsageError("Expected a formula and a solver's output, or a run folder.");
      return (await import('../actions/verify-folder.ts')).verifyFolder(String(file), optionalText(args, 'instances'));
    }
    if (file === '-' && output === '-') throw new UsageError('Only one of the two files can be standard input.');
    const { verifyOutput } = await import('../../harness/audit/output.ts');
    const {
      isValid,
      message,
      note,
      violated = [],
    } = await verifyOutput(String(file), String(output), listsViolated === true);
    print([message, ...violated].join('\n'));
    if (note) tell(`note: ${note}`);
    return isValid ? 0 : 1;
  },
};
