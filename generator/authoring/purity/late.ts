// Notices work that a model leaves for later, which would be done after its expansion and so be lost.
import { isInPackage } from '../modules/resolve.js';
import { framesOf, ModelError, type Site, traceBelow } from '../site.js';

export const LATE = 'a model cannot be async: what this leaves for later would run after the model has been read';

/**
 * For each kind of resource, as Node's async hooks name them, how to keep its callback from throwing once the model has
 * been refused. That would end the process.
 */
const SILENCERS = new Map<string, (resource: never) => unknown>([
  ['PROMISE', (promise: Promise<unknown>) => promise.catch(() => undefined)],
  ['Timeout', clearTimeout],
  ['Immediate', clearImmediate],
  ['FSREQCALLBACK', (request: object) => Reflect.set(request, 'oncomplete', () => undefined)],
]);

/** Starts to watch. The function that it gives stops that, and tells of the first work that is left undone. */
export function watchForLateWork(): () => ModelError | undefined {
  const started: { site: Site; kind: string; resource: object }[] = [];

  function init(_id: number, kind: string, _cause: number, resource: object): void {
    if (!SILENCERS.has(kind)) return;
    const site = framesOf(traceBelow(init)).find(({ file }) => !file.startsWith('node:'));
    if (site && !isInPackage(site.file)) started.push({ site, kind, resource });
  }

  const hook = process.getBuiltinModule('node:async_hooks').createHook({ init }).enable();
  return () => {
    hook.disable();
    const undone = started.splice(0).filter(({ resource }) => !isFulfilled(resource));
    for (const { kind, resource } of undone) SILENCERS.get(kind)!(resource as never);
    return undone.length > 0 ? new ModelError(LATE, undone[0].site) : undefined;
  };
}

/** An async function that never waits has done all its work when it returns. Only `inspect` tells that at once. */
function isFulfilled(resource: object): boolean {
  const { inspect } = process.getBuiltinModule('node:util');
  return resource instanceof Promise && !/^\w+ \{\s*<(pending|rejected)>/.test(inspect(resource, { depth: 0 }));
}
