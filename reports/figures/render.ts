import { createRequire } from 'node:module';
import { parse, type Spec, View } from 'vega';
import { compile } from 'vega-lite';
import type { Figure } from './style.ts';

const require = createRequire(import.meta.url);
/** The package's own fonts, so that a machine with none still gets text. */
const FONT_FILES = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'].map((file) =>
  require.resolve(`dejavu-fonts-ttf/ttf/${file}`),
);

export function toVega({ spec }: Figure): Spec {
  return compile(spec).spec;
}

export async function toSvg(figure: Figure): Promise<string> {
  // Vega writes its own marks into the data, and a description for each point would double the file.
  const spec = toVega({
    ...figure,
    spec: { ...structuredClone(figure.spec), config: { ...figure.spec.config, aria: false } },
  });
  const view = new View(parse(spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** Undefined where the renderer's native part, which npm counts as optional, is not installed. */
export async function toPng(svg: string): Promise<Buffer | undefined> {
  const Resvg = (await import('@resvg/resvg-js').catch(() => undefined))?.Resvg;
  if (!Resvg) return undefined;
  const font = { fontFiles: FONT_FILES, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: 2 } }).render().asPng();
}
