// Counts the Scribble files under a folder that are read, and lists the error of each other one. A file is read if every
// protocol in it that is not `aux` is.
// Usage: npx tsx test/bench/scribble-reading.ts FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mainProtocols } from '../../generator/formats/scribble/read.ts';
import { DEFAULT_LIMITS, InputError, parse } from '../../generator/index.ts';
import { inFile } from '../../shared/in-file.ts';
import { decodeText } from '../../shared/text.ts';

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('usage: npx tsx test/bench/scribble-reading.ts FOLDER');
  process.exit(2);
}

function errorOf(file: string): string | undefined {
  const text = decodeText(readFileSync(join(folder, file)));
  try {
    const protocols = inFile(file, () => mainProtocols(text, DEFAULT_LIMITS));
    if (protocols.length === 0) parse(text, file);
    for (const protocol of protocols) parse(text, file, DEFAULT_LIMITS, { protocol });
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => /\.(nu)?scr$/.test(file));
const errors = files.sort().flatMap((file) => errorOf(file) ?? []);
for (const error of errors) console.log(error);
console.log(`${files.length - errors.length} of ${files.length} files are read`);
