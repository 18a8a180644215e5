import * as z from 'zod';
import { FAMILY_NAMES, MAX_INDEX } from '../../generators/families.ts';
import { DURATION, toSeconds } from '../../solvers/options/duration.ts';
import { COST, COST_ERROR, describeRange, type OptionRange, schemaFor } from '../../solvers/options/option-range.ts';
import { OPTION_NAMES, OPTIONS } from '../../solvers/options/options.ts';
import { SOLVER_NAMES } from '../../solvers/registry.ts';
import { RANKINGS } from '../experiment/experiment.ts';
import { DEFAULT_PROOF_LIMITS } from '../experiment/proof.ts';

/** A week. A longer delay would come near what a timer can hold. */
export const LIMIT_RANGE = { kind: 'positive', max: 604_800, isSeconds: true } as const;

const text = z.string({ error: 'expected text' }).min(1, 'expected text that is not empty');
const flag = z.boolean({ error: 'expected true or false' });
const giveUpAfter = whole(1, MAX_INDEX)
  .optional()
  .describe("Skip a family's larger rows once a solver has had no answer on this many rows in a row.");

const runLast = flag
  .optional()
  .describe('Its long runs wait until the other solvers have done all that is expected to answer.');

const cores = whole(1, 4096).optional().describe('The cores that each of its runs gets. By default 1.');

const limitError = `expected ${describeRange(LIMIT_RANGE)}`;
const limit = z.union(
  [
    positive(LIMIT_RANGE.max),
    z.string().regex(DURATION, limitError).transform(toSeconds).pipe(positive(LIMIT_RANGE.max)),
  ],
  { error: limitError },
);

const shareError = 'expected a share between 0 and 1';
const share = z.number({ error: shareError }).gt(0, shareError).lt(1, shareError);

const onlyFor = listOf(text, 'names of solvers').optional().describe('The solvers that run on these. By default all.');

const familyInstances = fields({
  family: oneOf(FAMILY_NAMES),
  indices: z
    .union([listOf(whole(1, MAX_INDEX), 'indices'), text], {
      error: 'expected a list of indices, or text such as "1-10,50"',
    })
    .optional()
    .describe('Rows of the paper, as a list or as text such as "1-10,50". By default all 50.'),
  onlyFor,
});

const knownCost = z.union([COST, fields({ cost: COST, proven: flag.optional() })], {
  error: `${COST_ERROR}, or { "cost", "proven" }`,
});

const fileInstances = fields({
  files: z
    .union([text, listOf(text, 'paths or globs')], { error: 'expected a path or glob, or a list of them' })
    .describe("Files, folders, zip archives or globs, from the config's folder."),
  bestKnown: z
    .union([text, z.record(z.string(), knownCost)], { error: 'expected the path of a CSV file, or costs by file name' })
    .optional()
    .describe(
      'Costs by file name, or a CSV file with the columns file and best_known, and optionally proven_optimal and family.',
    ),
  assumeComplete: flag
    .optional()
    .describe('Read files that look cut off, such as one with fewer clauses than its header says.'),
  onlyFor,
});

const suiteInstances = fields({
  suite: text.describe(
    'A name that "torchmsat suites" lists, or the path of a CSV file with the columns file, url and sha256.',
  ),
  folder: text.optional().describe('A folder or zip archive that has its files, in place of the download.'),
  onlyFor,
});

const selection = fields({
  families: listOf(text, 'names of families').optional(),
  minClauses: whole(0, Number.MAX_SAFE_INTEGER).optional(),
  maxClauses: whole(0, Number.MAX_SAFE_INTEGER).optional(),
  sample: whole(1, Number.MAX_SAFE_INTEGER)
    .optional()
    .describe('So many instances at random, spread over the families.'),
  seed: whole(0, 2 ** 32 - 1)
    .optional()
    .describe('Of the sample. By default 1.'),
});

const collect = z
  .record(text, text, { error: 'expected patterns by the names of statistics' })
  .optional()
  .describe(
    'Statistics to collect from its output: by name, a pattern whose first group is the number, such as "c flips (\\\\d+)". One that is printed many times is drawn as a curve.',
  );

// The experiment sets the seed and the time limit.
const CONFIG_OPTIONS = OPTION_NAMES.filter((name) => name !== 'seed' && name !== 'timeLimit');

const builtInSolver = fields({
  solver: oneOf(SOLVER_NAMES),
  name: text.optional().describe("Its name in the results. By default the solver's own."),
  cores,
  giveUpAfter,
  runLast,
  collect,
  options: fields(
    Object.fromEntries(
      CONFIG_OPTIONS.map((name) => [name, z.optional(optionSchema(OPTIONS[name].range)).describe(OPTIONS[name].help)]),
    ),
  ).optional(),
  grid: fields(
    Object.fromEntries(
      CONFIG_OPTIONS.map((name) => [name, listOf(optionSchema(OPTIONS[name].range), 'values').optional()]),
    ),
  )
    .optional()
    .describe('By option, the values to try. Every combination runs.'),
});

const commandSolver = fields({
  command: listOf(z.string({ error: 'expected text' }), 'arguments, the program first (no shell is involved)').describe(
    'The program and its arguments. {instance}, {seed}, {limit}, {steps}, {cores}, {scratch} and {run} are filled in; without {instance}, the file comes last. A file that it writes to {proof} is checked by VeriPB.',
  ),
  name: text,
  env: z
    .record(
      z.string().regex(/^[^=\0]+$/),
      z.union([z.string(), z.number().transform(String)], { error: 'expected text or a number' }),
      {
        error: 'expected values by the names of variables',
      },
    )
    .optional()
    .describe('Environment variables, with the same placeholders as the command.'),
  files: listOf(text, 'paths or globs')
    .optional()
    .describe('More files, folders or globs that belong to its build, beyond those that its command leads to.'),
  stop: listOf(text, 'arguments, the program first')
    .optional()
    .describe(
      'A command that runs as each run ends, to end what the harness cannot reach, such as ["docker", "kill", "{run}"].',
    ),
  version: text.optional().describe('Stored with the results. A folder does not resume under another version.'),
  models: oneOf(['at-end', 'streamed'] as const)
    .default('at-end')
    .describe('streamed: a v line follows each o line, so one run serves all limits.'),
  format: oneOf(['wcnf', 'wcnf-old', 'cnf'] as const)
    .default('wcnf')
    .describe('The form of the file that it is given first. wcnf has no header; wcnf-old has one.'),
  graceSeconds: positive(60)
    .optional()
    .describe(
      'A fixed time from SIGTERM to SIGKILL. By default a solver gets up to 15 s to print, and no more time to search.',
    ),
  steps: whole(0, Number.MAX_SAFE_INTEGER).optional().describe('The most steps of a run, which it gets as {steps}.'),
  clock: oneOf(['wall', 'paper'] as const)
    .optional()
    .describe(`On the paper's clock, a limit stands for {steps} steps, and "c at-step N" must come before each model.`),
  clockRate: positive(1e18).optional().describe(OPTIONS.clockRate.help),
  cores,
  giveUpAfter,
  runLast,
  collect,
  grid: z
    .record(
      z.string().regex(/^[A-Za-z]\w*$/),
      listOf(
        z.union([z.string(), z.number(), z.boolean()], { error: 'expected text, a number, true or false' }),
        'values',
      ),
      {
        error: 'expected lists of values, by names of letters, digits and _',
      },
    )
    .optional()
    .describe('By placeholder, the values to try. Every combination runs.'),
  takesWeights: flag.default(true),
  takesHardClauses: flag.default(true),
});

export const configSchema = fields({
  $schema: text.optional(),
  name: text.optional().describe("By default the config's file name."),
  description: text.optional(),
  limits: listOf(limit, 'time limits in seconds').describe('Time limits in seconds, or with a unit as in "10m".'),
  seeds: listOf(whole(0, 2 ** 32 - 1), 'seeds').default([1]),
  instances: listOf(
    z.union([familyInstances, fileInstances, suiteInstances], {
      error: 'expected an object with either "family" or "files" or "suite"',
    }),
    'instances',
  ),
  select: selection.optional().describe('Which of the instances to run.'),
  solvers: listOf(
    z.union([oneOf(SOLVER_NAMES), builtInSolver, commandSolver], {
      error: `expected one of ${SOLVER_NAMES.join(', ')}, or an object with either "solver" or "command"`,
    }),
    'solvers',
  ),
  stored: listOf(
    z.union([text, fields({ folder: text, solvers: listOf(text, 'names of solvers').optional() })], {
      error: 'expected the path of a run folder, or { "folder", "solvers" }',
    }),
    'run folders',
  )
    .optional()
    .describe(
      'Run folders whose solvers join the report without being run. "paper" is our run of the paper\'s experiment.',
    ),
  paperClockLimits: listOf(limit, 'time limits in seconds')
    .optional()
    .describe("The limits of the solvers on the paper's clock, where theirs differ."),
  memoryLimitMb: positive(2 ** 30)
    .optional()
    .describe("Per run, in MiB. By default an equal share of the machine's memory."),
  outputLimitMb: positive(2 ** 20)
    .optional()
    .describe('Per run, in MiB. By default 64, plus room for 2,000 models.'),
  proofLimits: fields({
    seconds: limit.optional().describe(`The time for one check. By default ${DEFAULT_PROOF_LIMITS.seconds}.`),
    memoryMb: positive(2 ** 30)
      .optional()
      .describe("VeriPB's memory, in MiB. By default as much as a run has."),
    sizeMb: positive(2 ** 30)
      .optional()
      .describe(`The size of a proof, in MiB. By default ${DEFAULT_PROOF_LIMITS.sizeMb}.`),
  })
    .optional()
    .describe('Past any of these, a proof is not checked.'),
  giveUpAfter,
  stopAtOptimum: flag
    .optional()
    .describe(
      'End a run once it has a proven optimum. With false, solvers get the time to prove it. By default true, unless "ranking" is "exact" or "certified". A run that writes a proof is never ended so.',
    ),
  ranking: oneOf(RANKINGS)
    .optional()
    .describe(
      'What the headline ranks by: costs (anytime), claims of proofs (exact), or proofs that VeriPB has verified (certified). By default whichever tells the solvers apart.',
    ),
  holdOut: z
    .union([share, listOf(text, 'names of families'), fields({ share, seed: whole(0, 2 ** 32 - 1).optional() })], {
      error: 'expected a share between 0 and 1, a list of families, or { "share", "seed" }',
    })
    .optional()
    .describe(
      'The families that judge the headline. Of each grid, only the setting that is best on the others runs there.',
    ),
  slurm: fields({
    partition: text.optional(),
    account: text.optional(),
    gres: text.optional().describe('What a GPU run requests. By default gpu:1.'),
    gpuPartition: text.optional().describe('The partition of GPU runs, if it is another.'),
    maxRunning: whole(1, 1e6).optional().describe('The most array tasks to run at once.'),
    maxQueued: whole(1, 1e6).optional().describe('The most tasks to have in the queue at once, each with one run.'),
    resultWaitSeconds: positive(3600)
      .optional()
      .describe("How long a shared disk may take to show a task's results. By default 60."),
    sbatchArguments: listOf(text, 'arguments for sbatch').optional(),
  }).default({}),
}).meta({ title: 'A torchmsat-harness experiment' });

export type Config = z.infer<typeof configSchema>;

export function configJsonSchema(): unknown {
  return z.toJSONSchema(configSchema, { io: 'input' });
}

function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, { error: `expected an object with fields out of ${Object.keys(shape).join(', ')}` });
}

function listOf<Item extends z.core.$ZodType>(item: Item, what: string): z.ZodArray<Item> {
  return z.array(item, { error: `expected a list of ${what}` }).min(1, `expected a list of ${what} that is not empty`);
}

function oneOf<const Values extends readonly string[]>(values: Values): z.ZodEnum<z.core.util.ToEnum<Values[number]>> {
  return z.enum(values, { error: `expected one of ${values.join(', ')}` });
}

function whole(min: number, max: number): z.ZodNumber {
  const error = `expected ${describeRange({ kind: 'integer', min, max })}`;
  return z.int({ error }).min(min, error).max(max, error);
}

function positive(max: number): z.ZodNumber {
  const error = `expected ${describeRange({ kind: 'positive', max })}`;
  return z.number({ error }).positive(error).max(max, error);
}

/** A config only switches a proof on, since the harness chooses its file. */
function optionSchema(range: OptionRange): z.core.$ZodType {
  return range.kind === 'file' ? flag : schemaFor(range);
}
