import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

/** Runs a Promela model through spin, in a scratch folder. */
export function spin(promela: string, folder: string, seconds = 120): 'refuted' | 'proved' | 'unknown' {
  writeFileSync(`${folder}/model.pml`, promela);
  const script = 'spin -a model.pml && cc -w -DSAFETY -DNOREDUCE -DVECTORSZ=65536 -o pan pan.c && exec ./pan -m1000000';
  const { stdout, stderr, error } = spawnSync('sh', ['-c', script], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 1000 * seconds,
  });
  if (stdout.includes('pan:1: assertion violated')) return 'refuted';
  if (error || /depth too small|out of memory/.test(stdout)) return 'unknown';
  if (stdout.includes('errors: 0')) return 'proved';
  throw new Error(`spin failed: ${stdout}${stderr}`);
}
