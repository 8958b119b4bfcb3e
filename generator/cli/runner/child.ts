// The entry point of a process that runs tasks, one at a time.
import { isOutOfMemory } from '../../support/budget.js';
import { failureOf } from '../failure.js';
import { holdOutput } from '../terminal.js';
import type { Order, Report, Session } from './messages.js';
import { type TaskName, TASKS } from './tasks.js';
import { endWithParent } from './watchdog.js';

const stop = new AbortController();

/** Resolves once the report has left, since long work may follow that gives it no other chance. */
function send(report: Report): Promise<void> {
  return new Promise((resolve) => process.send!(report, () => resolve()));
}

async function run(task: TaskName, input: unknown, deadline: number): Promise<void> {
  const session: Session = {
    left: () => Math.max(0, deadline - Date.now()) / 1000,
    signal: stop.signal,
    onProgress: (progress) => void send({ type: 'progress', progress }),
    leave: (standing) => send({ type: 'standing', standing }),
    askTimeToSave: () => send({ type: 'unsaved' }),
  };
  const printed = holdOutput();
  try {
    await send({ type: 'done', result: await TASKS[task](input as never, session), printed });
  } catch (error) {
    await send(isOutOfMemory(error) ? { type: 'exhausted' } : { type: 'failed', ...failureOf(error), printed });
  }
}

process.on('message', (order: Order) => {
  if (order.type === 'stop') stop.abort();
  else void run(order.task as TaskName, order.input, order.deadline);
});
// A terminal signals every process of the group, and it is for the command to decide what follows.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
endWithParent();
void send({ type: 'ready' });
