// A figure as PNG or PDF. Each library is loaded when it is first needed, and draws with the package's own fonts, so
// that a machine with none still gets text.
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import * as vega from 'vega';
import { TEXT_WIDTH_POINTS } from '../formats/latex.ts';
import { toSvg } from './layout.ts';
import type { Figure } from './style.ts';

const PRINTED_FONT_POINTS = 7.5;
/** It leaves a page of 9 in room for a long caption. */
const MOST_HEIGHT_POINTS = 490;
const MOST_TRIES = 8;

interface Text {
  fontSize: number;
  fontWeight?: string;
}

const require = createRequire(import.meta.url);
const { textMetrics } = vega as unknown as { textMetrics: { width(item: Text, text: unknown): number } };

/** Undefined where the renderer's native part, which npm counts as optional, is not installed. */
export async function toPng(svg: string): Promise<Buffer | undefined> {
  const Resvg = (await import('@resvg/resvg-js').catch(() => undefined))?.Resvg;
  if (!Resvg) return undefined;
  const fontFiles = ['DejaVuSans', 'DejaVuSans-Bold'].map(findFont);
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: 2 } }).render().asPng();
}

/** With no title, and no wider than a printed text, so that it goes in unscaled. */
export async function toPdf(figure: Figure): Promise<Buffer> {
  const { default: PdfDocument } = await import('pdfkit');
  const drawSvg: (document: PDFKit.PDFDocument, svg: string, x: number, y: number, options: object) => void =
    require('svg-to-pdfkit');
  const document = new PdfDocument({ autoFirstPage: false });
  document.registerFont('normal', findFont('DejaVuSansCondensed'));
  document.registerFont('bold', findFont('DejaVuSansCondensed-Bold'));
  const { svg, width, height } = await fitToText(figure, ({ fontSize, fontWeight = 'normal' }, text) =>
    document
      .font(fontWeight)
      .fontSize(fontSize)
      .widthOfString(String(text ?? '')),
  );
  document.addPage({ size: [width, height], margin: 0 });
  drawSvg(document, svg, 0, 0, {
    assumePt: true,
    fontCallback: (_: string, isBold: boolean) => (isBold ? 'bold' : 'normal'),
  });
  document.end();
  return buffer(document);
}

/** With no canvas, Vega only guesses at the width of text. Here it is told. */
async function fitToText(
  figure: Figure,
  measure: typeof textMetrics.width,
): Promise<{ svg: string; width: number; height: number }> {
  const guess = textMetrics.width;
  textMetrics.width = measure;
  try {
    const layout = { width: TEXT_WIDTH_POINTS, fontSize: PRINTED_FONT_POINTS, flattening: 1 };
    for (let tries = 1; ; tries++) {
      const svg = await toSvg(figure, layout);
      const [width, height] = (/viewBox="0 0 (\S+) (\S+)"/.exec(svg) ?? []).slice(1).map(Number);
      const [isWide, isTall] = [width > TEXT_WIDTH_POINTS, height > MOST_HEIGHT_POINTS && layout.flattening > 0.6];
      if (!(isWide || isTall) || tries === MOST_TRIES) return { svg, width, height };
      if (isWide) layout.width -= Math.min(width - TEXT_WIDTH_POINTS + 3, 40);
      else layout.flattening *= (MOST_HEIGHT_POINTS / height) ** 2;
    }
  } finally {
    textMetrics.width = guess;
  }
}

function findFont(name: string): string {
  return require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}
