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
    let at = 0;
    while (at < end) {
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

  private readToken(bytes: Buffer, start: number): number {
    const firstDigit = bytes[start] === MINUS ? start + 1 : start;
    let at = firstDigit;
    let value = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) value = 10 * value + digit;
    if (isSpace(bytes[at]) && at > firstDigit && at - firstDigit <= 15) {
      this.sink.number(firstDigit === start ? value : 0 - value);
      this.isFirstOnLine = false;
      return at;
    }
    while (!isSpace(bytes[at])) at++;
    this.readWord(bytes.toString('latin1', start, Math.min(at, start + LONGEST_TOKEN_BYTES)));
    return at;
  }

  private readWord(token: string): void {
    for (const text of token.length === 1 ? [token] : token.split(INVISIBLE_SPACE)) {
      if (text === '' || text === '\u00a0' || this.inComment) continue;
      if (/^[+-]?0*\d{1,15}$/.test(text)) this.sink.number(Number(text));
      else this.inComment = this.sink.word(text, this.isFirstOnLine);
      this.isFirstOnLine = false;
    }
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
