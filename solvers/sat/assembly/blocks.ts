// Memory for clauses and watch lists. The runtime never frees, so blocks that are given back are kept by size.
import { allocateBytes } from '../../runtime/wasm/assembly/arrays';

/** Chunks start small and double. Node counts all of a kernel's memory towards its next collection of garbage. */
const LARGEST_CHUNK_BYTES: usize = 1 << 20;
let chunkBytes: usize = 1 << 13;
/** Per power of two, the first free block of that size. Each holds the address of the next. */
const freeBlocks = new StaticArray<usize>(32);
let chunkNext: usize = 0;
let chunkEnd: usize = 0;

/** Takes memory that is never given back. `bytes` is a multiple of 4. */
export function carve(bytes: usize): usize {
  if (bytes > LARGEST_CHUNK_BYTES >> 4) return allocateBytes(bytes);
  if (chunkNext + bytes > chunkEnd) {
    chunkBytes = min(max(chunkBytes, bytes) << 1, LARGEST_CHUNK_BYTES);
    chunkNext = allocateBytes(chunkBytes);
    chunkEnd = chunkNext + chunkBytes;
  }
  chunkNext += bytes;
  return chunkNext - bytes;
}

/** `bytes` is a power of two. */
export function takeBlock(bytes: usize): usize {
  const block = freeBlocks[ctz<i32>(<i32>bytes)];
  if (block === 0) return carve(bytes);
  freeBlocks[ctz<i32>(<i32>bytes)] = load<usize>(block);
  return block;
}

export function giveBlock(block: usize, bytes: usize): void {
  store<usize>(block, freeBlocks[ctz<i32>(<i32>bytes)]);
  freeBlocks[ctz<i32>(<i32>bytes)] = block;
}
