import { setMaxListeners } from 'node:events';
import { closeAllRunners } from './runner.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Milliseconds within which a second signal is the first again, passed on by a wrapper such as npx or timeout. */
const ECHO = 100;

/** A signal that the first Ctrl-C or SIGTERM aborts. The second ends the command at once; or the first, if `atOnce`. */
export function onInterrupt(atOnce: boolean): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  let first: number | undefined;
  const hear = (signal: NodeJS.Signals): void => {
    first ??= Date.now();
    if (!atOnce && Date.now() - first < ECHO) return controller.abort();
    closeAllRunners();
    process.off(signal, hear);
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, hear);
  return controller.signal;
}
