import { InputError } from '../../../formula/errors.ts';

/** A solver cannot run on this machine. The message says why, and how to get what is missing. */
export class UnavailableError extends InputError {
  override name = 'UnavailableError';
}
