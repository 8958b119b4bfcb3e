import { Worker } from 'node:worker_threads';

/** Milliseconds between two looks at the parent. */
const INTERVAL = 200;

/** An orphan is given a new parent. An ordinary exit would wait for the thread that is busy. */
const WATCH = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), ${INTERVAL});
`;

/** Ends this process when the command is gone, even if it is in a loop that never yields, as a model may be. */
export function endWithParent(): void {
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  // Windows ends a process's children with it.
  if (process.platform === 'win32') return;
  // By default a thread reserves half a gigabyte of address space for code.
  const resourceLimits = { codeRangeSizeMb: 4, stackSizeMb: 1 };
  try {
    const watcher = new Worker(WATCH, { eval: true, workerData: process.ppid, execArgv: [], env: {}, resourceLimits });
    watcher.on('error', () => undefined);
  } catch {
    // A system that has no thread to spare can still do the work.
  }
}
