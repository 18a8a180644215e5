#!/usr/bin/env node
// Both are bundles of the files beside this one. `solve` has its own, as its start counts towards its time limit.
const { createRequire } = process.getBuiltinModule('node:module');
if (process.argv[2] === 'solve' && process.features.require_module)
  createRequire(import.meta.url)('../bundles/solve-main.cjs');
else await import(new URL('../bundles/chunks/full-main.js', import.meta.url).href);
