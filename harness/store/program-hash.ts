import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** A short hash of the content of files and folders, wherever they lie. */
export async function hashCode(paths: string[]): Promise<string> {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(listFiles)) {
    try {
      for await (const chunk of createReadStream(file)) hash.update(chunk);
    } catch {
      // A program may be executable and not readable.
      hash.update(String(statSync(file).size));
    }
  }
  return hash.digest('hex').slice(0, 16);
}

function listFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return path.endsWith('.d.ts') ? [] : [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => listFiles(join(path, name)));
}
