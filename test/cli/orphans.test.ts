import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished, test } from 'vitest';
import { MAIN, workspace } from '../support/cli.ts';
import { afterReport } from '../support/mishaps.ts';

test.skipIf(process.platform === 'win32').each(['SIGKILL', 'SIGHUP'] as const)(
  'the working process ends after %s of the command, even in a loop that never yields',
  async (signal) => {
    const spin = "require('node:fs').writeSync(1, String(process.pid)); for (;;);";
    const w = workspace({
      'p.json': '',
      'spin.cjs': `if (process.send) { ${afterReport("report.type === 'done'", spin)} }`,
    });
    const command = spawn(process.execPath, ['-r', './spin.cjs', MAIN, 'prove', 'p.json', '--timeout', '1000'], {
      cwd: w.folder,
    });
    const [pid] = await once(command.stdout, 'data');
    let ended = false;
    onTestFinished(() => void (ended || process.kill(Number(pid), 'SIGKILL')));
    command.kill(signal);
    // Both processes have this pipe, so it closes only when both are gone.
    await once(command.stdout, 'close');
    ended = true;
  },
);
