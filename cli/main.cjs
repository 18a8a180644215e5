#!/usr/bin/env node
// Both are bundles of the files beside this one. `solve` has its own, as its start counts towards its time limit.
if (process.argv[2] === 'solve' && process.features.require_module) require('../bundles/solve-main.cjs');
else import('../bundles/chunks/full-main.js');
