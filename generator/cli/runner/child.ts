// The entry point of a process that runs tasks, one at a time.
import { failureOf } from '../failure.js';
import { holdOutput } from '../terminal.js';
import type { Order, Report, Session } from './messages.js';
import { type TaskName, TASKS } from './tasks.js';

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
  };
  const printed = holdOutput();
  try {
    await send({ type: 'done', result: await TASKS[task](input as never, session), printed });
  } catch (error) {
    await send({ type: 'failed', ...failureOf(error), printed });
  }
}

process.on('message', (order: Order) => {
  if (order.type === 'stop') stop.abort();
  else void run(order.task as TaskName, order.input, order.deadline);
});
// A terminal signals every process of the group, and it is for the command to decide what follows.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
// The command is gone. An ordinary exit would wait for a read that may never end.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
void send({ type: 'ready' });
