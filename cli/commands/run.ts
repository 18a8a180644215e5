import { type Command, withFile } from '../command.ts';
import { addExperimentOptions } from '../experiment-options.ts';

export const run: Command = {
  usage: 'run <config>',
  summary: 'Run your own experiment: any instances, any solvers',
  options: (parser) =>
    addExperimentOptions(withFile(parser, 'config', 'A JSON file; docs/experiments.md describes it')),
  async run(args) {
    const { loadExperiment } = await import('../../harness/config/load.ts');
    const { readOverrides } = await import('../overrides.ts');
    const { conduct } = await import('../conduct.ts');
    return conduct(await loadExperiment(String(args.config), readOverrides(args)), args);
  },
};
