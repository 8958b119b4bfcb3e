// Which TypeScript models a command may run: those that are named and, with --run-models, those in its folders.
import { dirname, join, resolve } from 'node:path';
import { exportsModel, isModelFile, readExpansion } from './model-files.js';
import { certificatePath, expansionPath, type Source } from './pairing.js';

/** The files that a command line names, and the models in the folders that it names. */
export type Chosen = { named: string[]; inFolders: string[]; runAll: boolean };

type Remarks = { warnings: string[]; notes: string[] };

/** Marks the sources that are to be run. A model that runs takes the place of its expansion. */
export function withModels(
  sources: Source[],
  { named, inFolders, runAll }: Chosen,
  { warnings, notes }: Remarks,
): Source[] {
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
    if (exportsModel(model)) return add({ file: model, runs: 'found', certificate: certificatePath(file) });
    warnings.push(`${file}: not compared with its model, since ${origin.model} is not beside it`);
    return [source];
  });

  const running = new Set(Array.from(runs.values(), ({ file }) => resolve(file)));
  const others = inFolders.filter((file) => !running.has(resolve(file)));
  if (!runAll) {
    const [first, ...more] = others;
    const which = more.length > 0 ? `${first} and ${more.length} more: models are` : `${first}: a model is`;
    if (first) notes.push(`${which} code, and not run unless named or with --run-models; an expansion may be stale`);
    return listed;
  }
  return [...listed, ...others.flatMap((file) => add({ file, runs: 'found' }))];
}
