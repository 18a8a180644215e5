import { InputError } from '../../formula/errors.ts';
import { type Command, print } from '../command.ts';

export const compare: Command = {
  usage: 'compare <a> <b>',
  summary: 'Set two run folders side by side',
  options: (parser) =>
    parser
      .positional('a', { type: 'string', describe: 'A run folder' })
      .positional('b', { type: 'string', describe: 'Another' }),
  async run({ a, b }) {
    const { changeTable, compareResults, tallyTable, toResults } = await import('../../reports/compare.ts');
    const { toTerminal } = await import('../../reports/tables/text-forms.ts');
    const { loadDataset } = await import('../present.ts');
    const [before, after] = [a, b].map((folder) => toResults(loadDataset(String(folder))));
    const { pairs, onlyBefore, onlyAfter } = compareResults(before, after);
    if (pairs.length === 0)
      throw new InputError(
        `${a} and ${b} have no result in common: none has the same instance, solver name, seed and limit.`,
      );
    const changed = pairs.filter(({ change }) => change !== 'same');
    const blocks = [
      `A: ${a}\nB: ${b}`,
      changed.length > 0 && toTerminal(changeTable('Costs that differ', changed, ['A', 'B'])),
      toTerminal(tallyTable('B against A', pairs)),
      onlyBefore.length + onlyAfter.length > 0 &&
        `Not compared: ${onlyBefore.length} result(s) only in A, ${onlyAfter.length} only in B.`,
    ];
    print(blocks.filter(Boolean).join('\n\n'));
    return 0;
  },
};
