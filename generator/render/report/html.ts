import { escapeMarkup } from '../markup.js';

/** Markup that is safe as it stands. Any other string that goes into a page is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | undefined | false | Part[];

function render(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(render).join('');
  return part === undefined || part === false ? '' : escapeMarkup(String(part));
}

export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((text, at) => text + render(parts[at])).join(''));
}

export const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
