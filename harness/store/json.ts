import type { z } from 'zod';

export function parseOrUndefined(json: string): unknown {
  try {
    return JSON.parse(json.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}

export function describeDamage(error?: z.ZodError): string {
  const field = error?.issues[0].path.join('.');
  return field ? `: its field ${field} is missing or wrong` : ': it is not a JSON object';
}
