// Part of the build: proves a sample in each format, and saves the code that this compiled for the command to load.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import command from './dist/fifocert.cjs';

const SAMPLES = {
  'types.txt': 'A: rec x. B!a; {B!b; x, C!c; B?d; x}  B: rec x. A?a; {A?b; x, A!d; x}  C: rec x. A?c; x',
  'machines.fsm':
    '.outputs .state graph s 1 ! a t t 1 ? b s .marking s .end .outputs .state graph s 0 ! b t t 0 ? a s .marking s .end',
  'lossy.scm': `scm s : nb_channels = 2 ; lossy : 0 parameters : real a ; real b ; /* a comment */
    automaton p : initial : 0 state 0 : to 0 : when true , 0 ! a ; to 1 : when true , 1 ? b ; state 1 : to 1 : when true , 0 ! b ;
    automaton q : initial : 0 state 0 : to 0 : when true , 0 ? a ; to 0 : when true , 1 ! b ; to 1 : when true , 0 ? b ; state 1 :
    bad_states : (automaton p : in 0 : true automaton q : in 1 : true) (automaton q : in 0 : true with b.(a|b)^*.a.#._)`,
};

const folder = mkdtempSync(join(tmpdir(), 'fifocert-'));
try {
  for (const [name, text] of Object.entries(SAMPLES)) writeFileSync(join(folder, name), text);
  const model = join(folder, 'converted.json');
  await command.run(['convert', join(folder, 'types.txt'), '-o', model]);
  await command.run(['prove', folder]);
  await command.run(['prove', model, '--rule', 'relations', '--json']);
  await command.run(['prove', join(folder, 'machines.fsm'), '--rule', 'sets']);
  await command.run([
    'prove',
    join(folder, 'lossy.scm'),
    '--claim',
    'never-stuck',
    '--claim',
    'no-unspecified-reception',
  ]);
  await command.run(['check', model]);
  command.save();
} finally {
  rmSync(folder, { recursive: true });
}
process.exitCode = 0;
