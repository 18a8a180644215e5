// A harness that can be killed, and that writes no report. Its argument lists those of runInProcess, in JSON.
import { runInProcess } from './in-process.js';

await runInProcess(...JSON.parse(process.argv[2]));
