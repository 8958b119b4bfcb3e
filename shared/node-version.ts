import { InputError } from './errors.js';

/** Refuses a version of Node that `engines` in package.json leaves out. */
export function requireSupportedNode(version: string): void {
  const [major, minor] = version.split('.').map(Number);
  if (major === 20 && minor >= 19) return;
  if (major === 22 && minor >= 12) return;
  if (major > 22) return;
  throw new InputError(
    `Node ${version}`,
    '',
    'fifocert needs Node 20.19 or a later 20, or Node 22.12 or later',
  );
}
