import { homedir } from 'node:os';

/** A leading `~`, which no shell has expanded in a config, or after the `=` of a flag. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=\/|$)/, () => homedir());
}
