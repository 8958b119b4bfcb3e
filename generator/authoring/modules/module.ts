// A module in one run of a model.
import type { Request } from './requests.js';

export type Namespace = Record<string, unknown>;

export interface Module {
  /** What the module's code knows as `module`. */
  own: { exports: unknown };
  isEsModule: boolean;
  /** False while it runs, which an importer sees only in a circle of imports. */
  finished: boolean;
  /** The names that it passes on from another module which has no such value. They are types, or slips. */
  hollow: Set<string>;
  /** The modules that it has loaded for an `export *`, and how many there will be. */
  stars: Module[];
  starCount: number;
  /** What imports get, once nothing in it is left to run. */
  namespace?: Namespace;
}

export function newModule(isEsModule: boolean, requests = new Map<string, Request>()): Module {
  const starCount = [...requests.values()].filter(({ isStar }) => isStar).length;
  return { own: { exports: {} }, isEsModule, finished: false, hollow: new Set(), stars: [], starCount };
}

export const finishedModule = (exports: unknown): Module => ({ ...newModule(false), own: { exports }, finished: true });

/** A module and all that it reaches by `export *`. */
export function withStars(module: Module): Module[] {
  const modules = new Set([module]);
  for (const { stars } of modules) for (const star of stars) modules.add(star);
  return [...modules];
}

/** Whether all that a module exports has its value. */
export const isSettled = (module: Module): boolean => withStars(module).every(({ finished }) => finished);

/** Whether the names that a module exports are known. Babel declares an ES module's own before anything runs. */
export const hasAllNames = (module: Module): boolean =>
  withStars(module).every((one) => one.finished || (one.isEsModule && one.stars.length === one.starCount));
