import { Readable } from 'node:stream';
import { InputError } from '../errors.ts';
import type { Chunks } from './peek.ts';

/** The stream's header, and the first block's. */
export const XZ_HEAD_BYTES = 48;
const SHA_256_CHECK = 0x0a;
const LZMA2_FILTER = 0x21;
/** The code of 64 MiB. */
const LARGEST_DICTIONARY = 28;

export async function* unpackXz(chunks: Chunks, head: Buffer): Chunks {
  const obstacle = findObstacle(head);
  if (obstacle) return yield* unpackWithXzProgram(chunks, obstacle);
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const packed = Readable.toWeb(Readable.from(chunks)) as ReadableStream<Uint8Array>;
  for await (const chunk of new XzReadableStream(packed) as unknown as Chunks) yield chunk;
}

/** `obstacle` is why our own decoder cannot do it, as the rest of a sentence about the archive. */
export async function* unpackWithXzProgram(chunks: Chunks, obstacle: string): Chunks {
  const { execa } = await import('execa');
  const xz = execa('xz', ['--decompress', '--stdout'], {
    input: Readable.from(chunks),
    encoding: 'buffer',
    buffer: { stdout: false },
    reject: false,
  });
  try {
    yield* xz.iterable();
    const { failed, code, stderr } = await xz;
    if (code === 'ENOENT')
      throw new InputError(`the archive ${obstacle}, which needs the xz program; install xz-utils, or unpack it first`);
    if (failed) throw new Error(Buffer.from(stderr).toString().trim());
  } finally {
    xz.kill();
  }
}

/** What the library's small decoder leaves out of the format. */
function findObstacle(head: Buffer): string | undefined {
  if (head[7] === SHA_256_CHECK) return 'has a SHA-256 check';
  const hasBlock = head[12] > 0;
  let at = 14;
  // The block's two sizes, each there if its flag is set, have seven bits to a byte.
  for (const flag of [0x40, 0x80]) if (head[13] & flag) while (head[at++] >= 0x80);
  if (!hasBlock || at + 2 >= head.length) return undefined;
  if (head[at] !== LZMA2_FILTER) return 'has a filter before its compression';
  return head[at + 2] > LARGEST_DICTIONARY ? 'has a dictionary of more than 64 MiB' : undefined;
}
