// Text, figures and documents in LaTeX, as plain ASCII, so that every engine takes them.
import { printable, wrap } from './text.ts';

/** The paper's 5.5 in. Tables and figures are laid out for it, and never scaled. */
export const TEXT_WIDTH_POINTS = 396;

// biome-ignore format: a table
const SYMBOLS: Record<string, string> = {
  '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}', '<': '\\textless{}', '>': '\\textgreater{}',
  $: '{\\char36}', '|': '\\textbar{}', '"': "''", '`': '\\`{}', '[': '{[}', ']': '{]}', '*': '{*}', '±': '$\\pm$', '−': '$-$', '·': '$\\cdot$',
  '×': '$\\times$', '→': '$\\rightarrow$', '≥': '$\\geq$', '≤': '$\\leq$', '–': '--', '—': '---', '’': "'", '‘': '`', '“': '``',
  '”': "''", '…': '\\dots{}', ß: '\\ss{}', ø: '\\o{}', Ø: '\\O{}', æ: '\\ae{}', Æ: '\\AE{}', ł: '\\l{}', Ł: '\\L{}',
};
// biome-ignore format: a table
const ACCENTS: Record<string, string> = {
  '\u0300': '`', '\u0301': "'", '\u0302': '^', '\u0303': '~', '\u0308': '"', '\u030a': 'r', '\u030c': 'v', '\u0327': 'c',
};
/** A line of a paragraph may end inside a longer word, such as a solver's name. */
const LONGEST_WORD = 18;

export function toLatexDocument(body: string[]): string {
  return [
    '\\documentclass{article}',
    '\\usepackage[textwidth=5.5in,textheight=9in]{geometry}',
    '\\usepackage{booktabs,longtable,graphicx}',
    '\\sloppy',
    '\\begin{document}',
    ...body,
    '\\end{document}\n',
  ].join('\n');
}

/** For the file `ID.pdf` beside it. */
export function toLatexFigure(id: string, caption: string): string {
  return [
    '% Needs \\usepackage{graphicx}',
    '\\begin{figure}[htbp]',
    '\\centering',
    `\\includegraphics{${id}.pdf}`,
    `\\caption{${toLatexProse(caption)}}\\label{fig:${id}}`,
    '\\end{figure}\n',
  ].join('\n');
}

export function toLatexProse(text: string): string {
  const breakable = (word: string): string => wrap(word, LONGEST_WORD).map(escapeLatex).join('\\hspace{0pt}');
  return printable(text)
    .replace(/(?<=^| )"([^"]*)"/g, '“$1”')
    .split(' ')
    .map(breakable)
    .join(' ');
}

/** A character that the standard fonts lack is shown by its number. */
export function escapeLatex(text: string): string {
  const escaped = spellOut(text).replace(/([A-Za-z])(\p{M})|[^\w ]|_/gu, (match, letter?: string, accent = '') => {
    if (letter) return `\\${ACCENTS[accent]}{${letter}}`;
    return '#%&_{}'.includes(match) ? `\\${match}` : (SYMBOLS[match] ?? match);
  });
  // Two hyphens would become a dash.
  return escaped.replace(/^-(?=\d)/, '$$-$$').replace(/-(?=-)/g, text.includes('--') ? '-{}' : '-');
}

/** The text as it will be printed. */
export function spellOut(text: string): string {
  return printable(text)
    .normalize('NFD')
    .replace(/([A-Za-z])(\p{M})|[^ -~]/gu, (match, letter?: string, accent = '') => {
      if (letter) return accent in ACCENTS ? match : letter + byNumber(accent);
      return match in SYMBOLS ? match : byNumber(match);
    });
}

function byNumber(character: string): string {
  return `(U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})`;
}
