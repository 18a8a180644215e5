import { InputError } from '../errors.ts';

export interface TokenSink {
  /** An integer of at most 15 digits, which a double holds exactly. */
  number(value: number): void;
  /** Any other token. Returns true if it opens a comment, which runs to the end of the line. */
  word(text: string, isFirstOnLine: boolean): boolean;
  endLine(): void;
}

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
const LONGEST_TOKEN_BYTES = 1024;
/** Byte-order marks and no-break spaces, in UTF-8 or Latin-1, as editors and web pages leave them. */
const INVISIBLE_SPACE = /\u00ef\u00bb\u00bf|\u00c2?\u00a0/;

/** Splits a byte stream into tokens and lines. Comments are skipped as bytes, so their encoding does not matter. */
export class Tokenizer {
  line = 1;
  private carried: Uint8Array = new Uint8Array(0);
  private inComment = false;
  private isFirstOnLine = true;
  private lastByte = 0;

  constructor(private readonly sink: TokenSink) {}

  write(chunk: Uint8Array): void {
    const bytes = Buffer.concat([this.carried, chunk]);
    let end = bytes.length;
    while (end > 0 && !isSpace(bytes[end - 1])) end--;
    this.scan(bytes, end);
    this.carried = bytes.subarray(end);
    if (this.carried.length <= LONGEST_TOKEN_BYTES) return;
    if (!this.inComment) this.readWord(bytes.toString('latin1', end, end + LONGEST_TOKEN_BYTES));
    if (!this.inComment) throw new InputError(`a token is longer than ${LONGEST_TOKEN_BYTES} bytes`);
    this.carried = new Uint8Array(0);
  }

  end(): void {
    this.write(Uint8Array.of(SPACE));
    this.sink.endLine();
  }

  /** The byte before `end` is white space, so no token runs past it. */
  private scan(bytes: Buffer, end: number): void {
    for (let at = 0; at < end; ) {
      if (!this.inComment) at = this.readSmallNumbers(bytes, at, end);
      if (at === end) break;
      const byte = bytes[at];
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
        const previous = at > 0 ? bytes[at - 1] : this.lastByte;
        if (byte === CARRIAGE_RETURN || previous !== CARRIAGE_RETURN) this.breakLine();
        at++;
      } else if (this.inComment || isSpace(byte)) {
        at++;
      } else {
        at = this.readToken(bytes, at);
      }
    }
    if (end > 0) this.lastByte = bytes[end - 1];
  }

  /** The fast path, in 32-bit arithmetic and with no branch on the sign. Returns where it met something else. */
  private readSmallNumbers(bytes: Buffer, from: number, end: number): number {
    const { sink } = this;
    let start = from;
    while (start < end) {
      const isNegative = ((bytes[start] ^ MINUS) - 1) >>> 31;
      let at = start + isNegative;
      let value = 0;
      let byte = bytes[at];
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = (Math.imul(value, 10) + byte - ZERO) | 0;
      const digitCount = at - start - isNegative;
      if (digitCount === 0 || digitCount > 9 || !isSpace(byte)) break;
      sink.number(((value ^ (0 - isNegative)) + isNegative) | 0);
      start = byte === SPACE ? at + 1 : at;
    }
    if (start > from) this.isFirstOnLine = false;
    return start;
  }

  private readToken(bytes: Buffer, start: number): number {
    let end = start + 1;
    while (!isSpace(bytes[end])) end++;
    if (end === start + 1 && bytes[start] < 0x80) this.passWord(String.fromCharCode(bytes[start]));
    else this.readWord(bytes.toString('latin1', start, Math.min(end, start + LONGEST_TOKEN_BYTES)));
    return end;
  }

  private readWord(token: string): void {
    for (const text of token.split(INVISIBLE_SPACE)) {
      if (text === '' || this.inComment) continue;
      if (/^[+-]?0*\d{1,15}$/.test(text)) this.sink.number(Number(text));
      else this.passWord(text);
      this.isFirstOnLine = false;
    }
  }

  private passWord(text: string): void {
    this.inComment = this.sink.word(text, this.isFirstOnLine);
    this.isFirstOnLine = false;
  }

  private breakLine(): void {
    this.sink.endLine();
    this.line++;
    this.inComment = false;
    this.isFirstOnLine = true;
  }
}

/** Space, tab to carriage return, and the Ctrl-Z that ends DOS files. */
function isSpace(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || (byte >= 0x09 && byte <= 0x0d) || byte === 0x1a);
}
