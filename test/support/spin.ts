import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { onPath } from './cli.ts';

export const HAS_SPIN = Boolean(onPath('spin') && onPath('cc'));

/** Runs a Promela model in a scratch folder, by the command in its first comment but without the optimiser. `flags` are pan's. */
export function spin(promela: string, folder: string, seconds = 120, flags = ''): 'refuted' | 'proved' | 'unknown' {
  writeFileSync(`${folder}/model.pml`, promela);
  const command = /Check with: (.*) \*\//.exec(promela)![1];
  const script = command.replace('FILE', 'model.pml').replace(/-O\d/, '-O0 -w').replace('./pan', `exec ./pan ${flags}`);
  const { stdout, stderr, error } = spawnSync('sh', ['-c', script], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 1000 * seconds,
    maxBuffer: 2 ** 28,
  });
  if (stdout.includes('pan:1: assertion violated')) return 'refuted';
  if (error || /depth too small|out of memory/.test(stdout)) return 'unknown';
  if (stdout.includes('errors: 0')) return 'proved';
  throw new Error(`spin failed: ${stdout.slice(0, 2000)}${stderr}`);
}
