/** The bytes of address space that a process may have, as `ulimit -v` sets it. Only Linux tells, and only it enforces one. */
export function addressSpaceLimit(): number {
  try {
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'utf8');
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}
