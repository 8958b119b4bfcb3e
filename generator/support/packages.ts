/** Loads one of this package's dependencies when it is first needed, so that commands which do without it start sooner. */
export function loadPackage<T>(name: string): T {
  return process.getBuiltinModule('node:module').createRequire(`${import.meta.dirname}/`)(name) as T;
}
