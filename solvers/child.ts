// A built-in solver as the harness starts it: child.js SOLVER FILE OPTIONS_AS_JSON. It skips the command-line
// library, whose loading would count as solving time.

import { withDefaults } from './options/options.ts';
import { runToExit } from './runtime/process/exit.ts';
import { solveFile } from './solve-file.ts';

const [name, file, options] = process.argv.slice(2);
void runToExit(() => solveFile(name, file, withDefaults(JSON.parse(options)), { streamModels: true }));
