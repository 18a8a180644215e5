// Finds a clause's number in the proof by its literals, in any order. The table keeps only 64 bits of hash for each
// clause. If two clauses ever shared those, the checker would reject the proof.
import { allocate, Integers, Longs, unset } from '../../runtime/wasm/assembly/arrays';
import { codeOf, Numbering } from './numbering';

/** A slot is a hash and the clause's number, which is 0 in a free slot. */
let slots = unset<Longs>();
let room = 0;
let count = 0;

/** A clause's hash is the sum of those of its literals. The mixing is that of SplitMix64. */
export function hashOf(numbering: Numbering, literal: i32): i64 {
  let mixed = <u64>codeOf(numbering, literal) * 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 31);
}

export function hashOfAll(numbering: Numbering, literals: Integers, from: i32, to: i32): i64 {
  let hash: i64 = 0;
  for (let at = from; at < to; at++) hash += hashOf(numbering, literals[at]);
  return hash;
}

/** 0 if the proof does not have the clause. */
export function lookUp(hash: i64): i32 {
  return room === 0 ? 0 : <i32>slots[findSlot(hash) + 1];
}

export function enter(hash: i64, id: i32): void {
  makeRoom(1);
  count++;
  put(hash, id);
}

export function makeRoom(more: i32): void {
  const needed = count + more + ((count + more) >> 1);
  if (needed < room) return;
  const old = slots;
  const oldRoom = room;
  room = 1 << (32 - clz<i32>(needed));
  slots = allocate<i64>(2 * room);
  for (let at = 0; at < 2 * oldRoom; at += 2) if (old[at + 1] !== 0) put(old[at], <i32>old[at + 1]);
}

function put(hash: i64, id: i32): void {
  const at = findSlot(hash);
  slots[at] = hash;
  slots[at + 1] = id;
}

function findSlot(hash: i64): i32 {
  let slot = <i32>hash & (room - 1);
  while (slots[2 * slot + 1] !== 0 && slots[2 * slot] !== hash) slot = (slot + 1) & (room - 1);
  return 2 * slot;
}
