const MOST_LISTED = 6;

/** The first few items, and how many more there are. */
export function fewOf(items: string[]): string[] {
  const more = items.length - MOST_LISTED;
  return more > 0 ? [...items.slice(0, MOST_LISTED), `and ${more} more`] : items;
}

export const listed = (items: string[], separator = ', '): string => fewOf(items).join(separator);

/** `a`, `a and b`, `a, b and c`. */
export function allOf(items: string[]): string {
  const shown = fewOf(items);
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${items.length > MOST_LISTED ? '' : 'and '}${shown.at(-1)}`;
}
