import { runToExit } from '../solvers/runtime/process/exit.ts';
import { solve } from './commands/solve.ts';
import { dispatch } from './dispatch.ts';

void runToExit(() => dispatch([solve]));
