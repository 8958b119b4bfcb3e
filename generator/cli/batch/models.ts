// Which TypeScript models a command may run: those that are named and, with --run-models, those in its folders.
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../../shared/errors.js';
import { exportsModel, isModelFile, readExpansion } from './model-files.js';
import { certificatePath, expansionPath, type Source } from './pairing.js';

/** The files that a command line names, and the models in the folders that it names. */
export type Chosen = { named: string[]; inFolders: string[]; runAll: boolean };

const UNEXPANDED =
  'this model has no expansion beside it as fifocert prove writes one; a model is code, and runs only if named or with --run-models';

/**
 * Marks the sources that are to be run. A model that runs takes the place of its expansion. One that neither runs nor has
 * an expansion goes to `problems`, since no verdict would be about it.
 */
export function withModels(sources: Source[], { named, inFolders, runAll }: Chosen, problems: InputError[]): Source[] {
  const isNamed = new Set(named);
  const runs = new Map<string, Source>();
  const add = (source: Source): Source[] => {
    const path = resolve(expansionPath(source.file, source.certificate));
    return runs.has(path) ? [] : [runs.set(path, source).get(path)!];
  };
  const chosen = new Map(
    sources
      .filter(({ file }) => isNamed.has(file) && isModelFile(file))
      .map((source) => [source, add({ file: source.file, runs: 'named' })]),
  );
  const listed = sources.flatMap((source): Source[] => {
    const { file } = source;
    if (chosen.has(source) || runs.has(resolve(file))) return chosen.get(source) ?? [];
    const origin = runAll && file.endsWith('.json') ? readExpansion(file)?.origin : undefined;
    if (!origin) return [source];
    const model = join(dirname(file), origin.model);
    return exportsModel(model) ? add({ file: model, runs: 'found', certificate: certificatePath(file) }) : [source];
  });

  const running = new Set(Array.from(runs.values(), ({ file }) => resolve(file)));
  const others = inFolders.filter((file) => !running.has(resolve(file)));
  if (runAll) return [...listed, ...others.flatMap((file) => add({ file, runs: 'found' }))];
  const expanded = new Set(others.length > 0 ? listed.map(({ file }) => modelBehind(file)) : []);
  for (const file of others.filter((model) => !expanded.has(resolve(model))))
    problems.push(new InputError(file, '', UNEXPANDED));
  return listed;
}

/** The model that a file will be compared with, if the file is an expansion. */
function modelBehind(file: string): string | undefined {
  const origin = file.endsWith('.json') ? readExpansion(file)?.origin : undefined;
  return origin?.digests && resolve(dirname(file), origin.model);
}
