import { type Formula, highestUsedVariable, type Model } from '../../formula/formula.ts';
import { ModelLines, ProtocolError } from './model-lines.ts';
import { EXIT_CODES, type Verdict } from './verdicts.ts';

export interface ProtocolListener {
  cost(cost: bigint): void;
  model(model: Model): void;
  verdict(verdict: Verdict): void;
  comment(text: string): void;
}

const usedCounts = new WeakMap<Formula, number>();

/** Reads a solver's output as it comes. Lines that the protocol does not know are passed over. */
export class ProtocolReader {
  private readonly usedCount: number;
  /** Room for any model. What a line holds beyond it is dropped, so that an endless one takes no memory. */
  private readonly longestLine: number;
  private openLine: string[] = [];
  private openLength = 0;
  private modelLines?: ModelLines;
  private followsModel = false;

  constructor(
    private readonly formula: Formula,
    private readonly listener: ProtocolListener,
  ) {
    this.usedCount = usedCounts.get(formula) ?? highestUsedVariable(formula);
    usedCounts.set(formula, this.usedCount);
    this.longestLine = Math.min(2 ** 16 + 16 * formula.variableCount, 5e8);
  }

  write(chunk: Uint8Array): void {
    const pieces = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
      .toString('latin1')
      .split(/[\r\n]/);
    const rest = pieces.pop() ?? '';
    for (const piece of pieces) this.readLine(this.openLine.length > 0 ? this.takeOpenLine() + piece : piece);
    if (rest === '' || this.openLength > this.longestLine) return;
    this.openLine.push(rest);
    this.openLength += rest.length;
  }

  /** A solver that was cut off may have got only half-way through a line or a model; that is no fault. */
  end(wasCutOff: boolean): void {
    try {
      this.readLine(this.takeOpenLine());
      this.endModel();
    } catch (error) {
      if (!wasCutOff || !(error instanceof ProtocolError)) throw error;
    }
  }

  private takeOpenLine(): string {
    this.openLength = 0;
    return this.openLine.splice(0).join('');
  }

  private readLine(text: string): void {
    const line = text.replace(/^\u00ef\u00bb\u00bf/, '').trim();
    if (line.length > 1 && line[1] !== ' ' && line[1] !== '\t') return;
    const rest = line.slice(2).trimStart();
    if (line[0] === 'c') this.listener.comment(rest);
    else if (line[0] === 'v') this.readValues(rest);
    else if (line[0] === 'o') this.readCost(rest);
    else if (line[0] === 's') this.readVerdict(rest);
  }

  private readValues(values: string): void {
    const isClosingZero = this.followsModel && values === '0' && this.formula.variableCount > 1;
    this.followsModel = false;
    if (isClosingZero) return;
    this.modelLines ??= new ModelLines(this.formula.variableCount, this.usedCount);
    this.modelLines.add(values);
    if (!this.modelLines.isComplete) return;
    this.endModel();
    this.followsModel = true;
  }

  private readCost(text: string): void {
    this.endModel();
    const digits = /^(\d{1,40})(\s|$)/.exec(text)?.[1];
    if (!digits)
      throw new ProtocolError(`expected a whole cost on the "o" line, got ${JSON.stringify(text.slice(0, 40))}`);
    this.listener.cost(BigInt(digits));
  }

  private readVerdict(text: string): void {
    this.endModel();
    const verdict = text.toUpperCase().replace(/\s+/g, ' ');
    this.listener.verdict(Object.hasOwn(EXIT_CODES, verdict) ? (verdict as Verdict) : 'UNKNOWN');
  }

  private endModel(): void {
    const lines = this.modelLines;
    this.modelLines = undefined;
    this.followsModel = false;
    if (lines) this.listener.model(lines.toModel());
  }
}
