import { InputError } from './errors.js';

/** Reads a file, or standard input for `-`, but never more than the limit. */
export async function readFile(path: string, maxBytes: number): Promise<Uint8Array> {
  let bytes: Uint8Array | undefined;
  try {
    bytes = await readAtMost(path, maxBytes);
  } catch (error) {
    throw new InputError(path, '', `cannot be read: ${systemReason(error)}`);
  }
  if (bytes) return bytes;
  const reason = `cannot be read: larger than the limit of ${maxBytes} bytes (--max-bytes)`;
  throw new InputError(path, '', reason, 'bytes');
}

/** Gives nothing if there are more bytes than that. */
async function readAtMost(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
  // Loaded this way, the bundled checker runs under any file name, as a script or as a module.
  const fs = await import('node:fs');
  const stats = path === '-' ? undefined : fs.statSync(path);
  if (stats?.isFile() && stats.size <= maxBytes) return fs.readFileSync(path);

  const stream: AsyncIterable<Buffer> = stats ? fs.createReadStream(path) : process.stdin;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** "no such file or directory", out of "ENOENT: no such file or directory, open 'x'". */
export function systemReason(error: unknown): string {
  return (error as Error).message.replace(/^\w+: ([^,]*)[^]*/, '$1');
}
