#!/usr/bin/env node
// Both are bundles of the files beside this one. `solve` has a smaller one, as its start counts towards its time limit.
if (process.argv[2] === 'solve' && process.features.require_module) require('../bundles/solve-main.cjs');
else require('../bundles/full-main.cjs');
