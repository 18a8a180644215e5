import { type Command, JSON_FLAG, optionalText, print, printJson, textOption } from '../arguments/command.ts';

export const compare: Command = {
  usage: 'compare <a> [b]',
  summary: 'Set two run folders, or any two solvers, side by side',
  example: 'compare my-run --solvers mine,rc2',
  options: (parser) =>
    parser
      .positional('a', { type: 'string', describe: 'A run folder' })
      .positional('b', { type: 'string', describe: 'Another, if the second solver is not in the first' })
      .option('solvers', textOption('A solver of the first folder and one of the second, such as mine,rc2'))
      .option('json', JSON_FLAG),
  async run(args) {
    const { compareFolders } = await import('../actions/compare-folders.ts');
    const { paragraphs, data } = compareFolders(String(args.a), optionalText(args, 'b'), optionalText(args, 'solvers'));
    if (args.json) printJson(data());
    else print(paragraphs.join('\n\n'));
    return 0;
  },
};
