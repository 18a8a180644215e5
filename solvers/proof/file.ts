import { closeSync, fstatSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { InputError, isDiskFull, messageOf } from '../../formula/errors.ts';
import { refuseToOverwrite, startsWith } from '../../formula/overwrite.ts';
import { Kernel } from '../runtime/wasm/load.ts';

/** As in assembly/text.ts. */
const PIECE = 1 << 16;
const FIRST_LINE = 'pseudo-Boolean proof version 3.0\n';

/** What assembly/kernel.ts exports. A numbering, an array and a list are each given by an address. */
interface ProofExports {
  reserveBytes(length: number): number;
  reserveInput(length: number): number;
  reserveText(length: number): number;
  flushText(): void;
  takeIds(count: number): number;
  createNumbering(parent: number): number;
  defineVariable(numbering: number, variable: number, number: number): void;
  putLiteral(numbering: number, literal: number): void;
  putSum(numbering: number, from: number, to: number): void;
  addStep(numbering: number, place: number): number;
  addSteps(numbering: number, length: number): void;
  admit(numbering: number, variableCount: number, clauseCount: number, ...arrays: number[]): number;
  matchSoftClauses(...arrays: number[]): void;
  listViolated(): number;
  listShortened(): number;
  putObjective(): void;
  putModel(model: number): void;
}

/** A proof replaces only another proof. */
export function checkProofPath(path: string): void {
  refuseToOverwrite(path, 'a proof', startsWith(FIRST_LINE));
}

/** A proof's text, which gathers in a kernel. If it cannot be written, the file is emptied and the search goes on. */
export class ProofFile {
  /** Why the proof is lost. */
  failure?: string;
  readonly kernel: Kernel<ProofExports>;
  private readonly descriptor: number;
  private readonly encoder = new TextEncoder();
  private readonly originals = new Map<number, (variable: number) => number>();

  constructor(private readonly path: string) {
    try {
      this.descriptor = openSync(path, 'w');
    } catch (error) {
      throw new InputError(`The proof cannot be written to ${path}: ${messageOf(error)}`);
    }
    const host = {
      save: (address: number, length: number) => this.save(this.kernel.view(Uint8Array, address, length)),
      originalOf: (numbering: number, variable: number) => this.originals.get(numbering)?.(variable),
    };
    this.kernel = new Kernel(new URL('kernel.wasm', import.meta.url), { host });
    this.append(FIRST_LINE);
  }

  /** `originalOf` gives a variable's number in the `parent` numbering, or with none in the user's file. */
  createNumbering(originalOf: (variable: number) => number, parent = 0): number {
    const numbering = this.kernel.allocating(() => this.kernel.exports.createNumbering(parent));
    this.originals.set(numbering, originalOf);
    return numbering;
  }

  /** Copies an array into the kernel, for good. Returns its address. */
  keep({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.kernel.allocating(() => this.kernel.exports.reserveBytes(byteLength));
    this.kernel.view(Uint8Array, address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
    return address;
  }

  /** Room for the numbers that the kernel's next call reads. */
  reserveInput(length: number): Int32Array {
    const address = this.kernel.allocating(() => this.kernel.exports.reserveInput(length));
    return this.kernel.view(Int32Array, address, length);
  }

  /** Ends a step that adds a constraint, with this text. Returns the constraint's number. */
  derive(text: string): number {
    this.write(text);
    return this.kernel.exports.takeIds(1);
  }

  /** Ends a step that adds none. */
  write(text: string): void {
    this.append(`${text};\n`);
  }

  append(text: string): void {
    for (let at = 0; at < text.length; at += PIECE) {
      const piece = text.slice(at, at + PIECE);
      const address = this.kernel.exports.reserveText(piece.length);
      this.encoder.encodeInto(piece, this.kernel.view(Uint8Array, address, piece.length));
    }
  }

  close(): void {
    this.kernel.exports.flushText();
    closeSync(this.descriptor);
  }

  private save(content: Uint8Array): void {
    try {
      if (!this.failure) writeFileSync(this.descriptor, content);
    } catch (error) {
      this.failure = `The proof in ${this.path} is lost: ${isDiskFull(error) ? 'there is no room on the disk' : messageOf(error)}.`;
      // Free the disk, as the solver's output may go there too.
      if (fstatSync(this.descriptor).isFile()) ftruncateSync(this.descriptor);
    }
  }
}
