import { runToExit } from '../solvers/runtime/process/exit.ts';
import { COMMANDS } from './commands/all.ts';
import { dispatch } from './dispatch.ts';

void runToExit(() => dispatch(COMMANDS));
