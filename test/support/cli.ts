import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const MAIN = join(ROOT, 'dist/fifocert.cjs');
export const CHECKER = join(ROOT, 'dist/fifocert-check.cjs');
export const GALLERY = readdirSync(join(ROOT, 'certificates')).filter((name) => !name.endsWith('.md'));

export const inGallery = (name: string, file = 'protocol.json') => join(ROOT, 'certificates', name, file);
export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

export function onPath(program: string): string | undefined {
  return process.env.PATH?.split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
}

/** A folder that lasts for one test, with the commands to run in it. */
export function workspace(files: Record<string, string | Uint8Array | object> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'fifocert-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  function write(name: string, content: string | Uint8Array | object) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content, null, 2),
    );
  }
  function spawn(program: string, args: string[], options: SpawnSyncOptions = {}) {
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: folder,
      maxBuffer: 2 ** 28,
      ...options,
      encoding: 'utf8',
    });
    return { status, stdout, stderr };
  }
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    path,
    write,
    spawn,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    exists: (name: string) => existsSync(path(name)),
    copy: (from: string, name: string) => cpSync(from, path(name), { recursive: true }),
    fifocert: (...args: string[]) => spawn(process.execPath, [MAIN, ...args]),
    /** Runs a script that may call both commands by name. `args` are its $0, $1 and so on. */
    shell(script: string, ...args: string[]) {
      const command = (name: string) => `"${process.execPath}" "${name === 'fifocert' ? MAIN : CHECKER}"`;
      return spawn('sh', ['-c', script.replace(/\bfifocert(-check)?\b/g, command), ...args]);
    },
    checker: (...args: string[]) => spawn(process.execPath, [CHECKER, ...args]),
  };
}
