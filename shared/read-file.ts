import { InputError } from './errors.js';

/** Reads a file, or standard input for `-`, but never more than the limit. */
export async function readFile(path: string, maxBytes: number): Promise<Uint8Array> {
  // Loaded this way, the bundled checker runs under any file name, as a script or as a module.
  const fs = await import('node:fs');
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stats = path === '-' ? undefined : fs.statSync(path);
    if (stats?.isFile() && stats.size <= maxBytes) return fs.readFileSync(path);
    for await (const chunk of (stats ? fs.createReadStream(path) : process.stdin) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) throw new Error(`larger than the limit of ${maxBytes} bytes (--max-bytes)`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw new InputError(path, '', `cannot be read: ${systemReason(error)}`, size > maxBytes ? 'bytes' : undefined);
  }
}

/** "no such file or directory", out of "ENOENT: no such file or directory, open 'x'". */
export const systemReason = (error: unknown): string => (error as Error).message.replace(/^\w+: ([^,]*)[^]*/, '$1');
