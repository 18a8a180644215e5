/** Text that is already HTML. Anything else is escaped when it goes into a template. */
export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | number | undefined | false | Part[];

export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.reduce((source, text, place) => source + render(parts[place - 1]) + text));
}

function render(part: Part): string {
  if (part instanceof Html) return part.source;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === undefined || part === false) return '';
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
