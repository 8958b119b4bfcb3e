// The digest by which an expansion knows a file that it was made from.
import { decodeText } from '../../shared/text.js';

const CODE_OR_JSON = /\.([cm]?[jt]sx?|json)$/i;

/** Text has the same digest for any line endings, since a checkout may change them. In other files every byte counts. */
export function digestOf(file: string, bytes: Uint8Array): string {
  const content = CODE_OR_JSON.test(file) ? decodeText(bytes) : (plainText(bytes) ?? bytes);
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(content).digest('hex').slice(0, 12);
}

/** The text with line feeds alone, if it is UTF-8 with no control characters but those and tabs. */
function plainText(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes).replaceAll('\r\n', '\n');
  return /\ufffd|[^\P{Cc}\t\n]/u.test(text) ? undefined : text;
}
