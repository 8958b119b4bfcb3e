// From the bytes of a file to its text, and places in that text.

export const NOT_UNICODE = 'these bytes are neither UTF-8 nor UTF-16; save the file as UTF-8';

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with a line feed.
 * Bytes that are not valid become NUL, which each reader refuses outside comments.
 */
export function decodeText(input: string | Uint8Array): string {
  const text = typeof input === 'string' ? input : decodeBytes(input);
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(encodingOf(bytes)).decode(bytes).replaceAll('\ufffd', '\0');
  }
}

/**
 * A file starts with a byte-order mark or an ASCII character, which in UTF-16 has one zero byte.
 */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** `line:column` of an offset, both counted from 1. */
export function placeOf(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return `${line}:${offset - lineStart + 1}`;
}
