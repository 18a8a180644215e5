// Lints all code and type-checks the source, in TypeScript and Python. The build has type-checked the kernels.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';
import { fingerprint, isStamped, root } from './sources.js';

const tools = join(root, '.cache', 'lint-venv');
const stamp = join(tools, '.requirements-sha256');
const requirements = fingerprint(['requirements-lint.txt']);

if (!isStamped(stamp, requirements)) {
  run('Making a Python environment', 'python3', ['-m', 'venv', '--clear', tools]);
  run('Installing ruff and mypy', join(tools, 'bin', 'pip'), ['install', '--quiet', '-r', 'requirements-lint.txt']);
  writeFileSync(stamp, requirements);
}
run('Linting TypeScript and JavaScript', 'npx', ['biome', 'ci', '--error-on-warnings', '.']);
run('Type-checking TypeScript', 'npx', ['tsc', '--noEmit']);
run('Linting Python', join(tools, 'bin', 'ruff'), ['check']);
run('Checking the format of Python', join(tools, 'bin', 'ruff'), ['format', '--check']);
run('Type-checking Python', join(tools, 'bin', 'mypy'), []);
