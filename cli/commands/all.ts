import type { Command } from '../arguments/command.ts';
import { check } from './check.ts';
import { compare } from './compare.ts';
import { doctor } from './doctor.ts';
import { fit } from './fit.ts';
import { generate } from './generate.ts';
import { merge } from './merge.ts';
import { report } from './report.ts';
import { reproduce } from './reproduce.ts';
import { rerun } from './rerun.ts';
import { run } from './run.ts';
import { solve } from './solve.ts';
import { suites } from './suites.ts';
import { verify } from './verify.ts';

export const COMMANDS: Command[] = [
  reproduce,
  run,
  suites,
  report,
  rerun,
  compare,
  merge,
  fit,
  check,
  solve,
  verify,
  generate,
  doctor,
];
