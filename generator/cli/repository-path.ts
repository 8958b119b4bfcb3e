// GitHub attaches an annotation only to a path from the root of the repository, with forward slashes.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** The path by which GitHub knows a file. It is empty for standard input, and for the root itself. */
export function repositoryPath(file: string): string {
  if (file === '-') return '';
  // Outside Windows a backslash may be part of a name, but then the file is there.
  const given = resolve(existsSync(file) ? file : file.replaceAll('\\', '/'));
  // Git knows a file by where it really is, unless a link leads out of every repository.
  const real = join(realFolder(dirname(given)), basename(given));
  const path = rootOf(real) === undefined ? given : real;
  const root = rootOf(path) ?? process.cwd();
  return relative(root, path).split(sep).join('/');
}

/** The repository of the workflow or of the working folder comes before the file's own, which may be a submodule. */
function rootOf(path: string): string | undefined {
  const holders = foldersAbove(path);
  const repositories = holders.filter(isRepository);
  const workspace = process.env.GITHUB_WORKSPACE && realFolder(process.env.GITHUB_WORKSPACE);
  // A checkout may lie in a folder of the workspace, and one that was downloaded as an archive has no `.git`.
  if (workspace && holds(workspace, path)) return repositories.findLast((root) => holds(workspace, root)) ?? workspace;
  return repositories.find((root) => holds(root, process.cwd())) ?? repositories.at(0);
}

const isRepository = (folder: string): boolean => existsSync(join(folder, '.git'));

function holds(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The path and the folders that it lies in, nearest first. */
function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [path] : [path, ...foldersAbove(parent)];
}

function realFolder(folder: string): string {
  try {
    return realpathSync(folder);
  } catch {
    // An annotation may be about a file whose folder is missing.
    return folder;
  }
}
