import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.js'],
    // The tests run the built package, as users do, and many of them start processes.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a limit or a pause, so two cores keep three busy.
    maxWorkers: 3,
    // The tests' own checks do not belong in the summary of the job that runs them.
    // Node would read the certificates at each of its thousands of starts.
    env: { GITHUB_STEP_SUMMARY: '', NODE_EXTRA_CA_CERTS: '' },
  },
});
