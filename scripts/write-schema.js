// Writes the config's JSON schema from its validator. A test fails if the two differ.
import { writeFileSync } from 'node:fs';
import { configJsonSchema } from '../dist/harness/config/schema.js';

writeFileSync(
  new URL('../configs/experiment.schema.json', import.meta.url),
  `${JSON.stringify(configJsonSchema(), null, 2)}\n`,
);
