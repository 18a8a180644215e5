import { createHash } from 'node:crypto';

export function toFileName(name: string): string {
  return name.replace(/[^\w.-]+|^\./g, '-').slice(0, 60);
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
