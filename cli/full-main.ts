import { setFlagsFromString } from 'node:v8';
import { runToExit } from '../solvers/runtime/process/exit.ts';
import { COMMANDS } from './commands/all.ts';
import { dispatch } from './dispatch.ts';
import { OPTIMISE_LATE } from './optimise-late.ts';

setFlagsFromString(OPTIMISE_LATE);

void runToExit(() => dispatch(COMMANDS));
