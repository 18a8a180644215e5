#!/usr/bin/env node
import { createRequire } from 'node:module';

// Loading the modules one by one takes longer than many a formula, so `solve` comes from a bundle.
if (process.argv[2] === 'solve' && process.features.require_module)
  createRequire(import.meta.url)('../bundles/solve-main.cjs');
else await import('./full-main.ts');
