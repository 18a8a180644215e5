import { createReadStream, createWriteStream, openSync, rmSync } from 'node:fs';
import { STATUS_CODES } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { type Dispatcher, EnvHttpProxyAgent, interceptors, request } from 'undici';
import { codeOf, InputError, isDiskFull, messageOf } from '../../formula/errors.ts';
import { describeExcess, MAX_UNPACKED_BYTES } from '../../formula/limits.ts';

const TRIES = 5;
/** The waits then add up to a minute, which is how long most limits last. */
const TRIES_UNDER_RATE_LIMIT = 8;
const RATE_LIMIT_ADVICE =
  '. It limits how much one address may fetch: wait 10 minutes, or an hour if that is not enough';
const LONG_WAIT_MS = 5000;
const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 120_000;
const SILENCE_MS = 60_000;
const UNWRITABLE = ['EACCES', 'EROFS', 'EIO'];

/** A refusal that may pass, with the wait that the server asks for. */
class Busy extends Error {
  constructor(
    message: string,
    readonly waitMs: number,
    readonly isRateLimit: boolean,
  ) {
    super(message);
  }
}

/** It heeds HTTPS_PROXY, HTTP_PROXY and NO_PROXY in either letter case, and failing those npm's settings. */
export function createDispatcher(): Dispatcher {
  const { env } = process;
  const agent = new EnvHttpProxyAgent({
    httpProxy: withScheme(env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy),
    httpsProxy: withScheme(env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy),
    noProxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy,
    // Many proxies allow a tunnel only to port 443.
    proxyTunnel: false,
  });
  return agent.compose(interceptors.redirect({ maxRedirections: 10 }));
}

export interface Transfer {
  dispatcher: Dispatcher;
  signal: AbortSignal;
  onWait(cause: string, seconds: number): void;
}

/**
 * Writes the bytes as they are served, and returns their content encoding. A fault that may pass is tried again; a fault
 * of the disk is passed on as it is.
 */
export async function download(url: string, path: string, { dispatcher, signal, onWait }: Transfer): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await downloadOnce(url, path, dispatcher, signal);
    } catch (error) {
      const isOfDisk = isDiskFull(error) || UNWRITABLE.includes(codeOf(error) ?? '');
      if (signal.aborted || error instanceof InputError || isOfDisk) throw error;
      const { waitMs: askedMs = 0, isRateLimit = false } = error instanceof Busy ? error : {};
      const waitMs = Math.max(FIRST_WAIT_MS * 2 ** attempt, askedMs);
      const cause = messageOf(error) || String(codeOf(error));
      if (waitMs > LONGEST_WAIT_MS)
        throw new InputError(`${cause}, and asks to wait ${Math.ceil(waitMs / 60_000)} min`);
      if (attempt >= (isRateLimit ? TRIES_UNDER_RATE_LIMIT : TRIES))
        throw new InputError(`${cause}, in each of ${attempt} tries${isRateLimit ? RATE_LIMIT_ADVICE : ''}`);
      if (isRateLimit || waitMs >= LONG_WAIT_MS) onWait(cause, waitMs / 1000);
      await setTimeout(waitMs, undefined, { signal });
    }
  }
}

/** Undoes the encoding of a server that packs what it sends, although it was asked not to. False if it is none of ours. */
export async function decode(path: string, encoding: string): Promise<boolean> {
  const decoder = new Map([
    ['gzip', createGunzip],
    ['x-gzip', createGunzip],
    ['deflate', createInflate],
    ['br', createBrotliDecompress],
  ]).get(encoding.toLowerCase());
  if (!decoder) return false;
  const packed = createReadStream('', { fd: openSync(path, 'r') });
  rmSync(path);
  await pipeline(packed, decoder(), limitSize, createWriteStream(path, { flush: true }));
  return true;
}

async function downloadOnce(url: string, path: string, dispatcher: Dispatcher, signal: AbortSignal): Promise<string> {
  const { statusCode, headers, body } = await request(url, {
    ...{ dispatcher, signal, headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS },
    headers: { 'user-agent': 'torchmsat-harness', 'accept-encoding': 'identity' },
  });
  if (statusCode !== 200) {
    await body.dump();
    const answer = `the server answers ${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim();
    const mayPass = statusCode === 408 || statusCode === 429 || statusCode >= 500;
    throw mayPass
      ? new Busy(answer, readWaitMs(String(headers['retry-after'])), statusCode === 429)
      : new InputError(answer);
  }
  await pipeline(body, limitSize, createWriteStream(path, { flush: true }));
  return String(headers['content-encoding'] ?? '');
}

async function* limitSize(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > MAX_UNPACKED_BYTES) throw new InputError(describeExcess('size', total, MAX_UNPACKED_BYTES));
    yield chunk;
  }
}

/** Retry-After holds seconds or a date. */
function readWaitMs(header: string): number {
  return (/^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now()) || 0;
}

function withScheme(proxy?: string): string | undefined {
  return proxy && !proxy.includes('://') ? `http://${proxy}` : proxy;
}
