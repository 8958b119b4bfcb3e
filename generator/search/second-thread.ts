import { type RoundReport, secondSearches, type SecondThread, type ThreadSetup } from './rounds.js';

/** Runs the second thread's searches in a worker or, with the same results, on this thread. */
export function startSecondThread(setup: ThreadSetup, useWorker: boolean): SecondThread {
  const file = `${import.meta.dirname}/worker.cjs`;
  // A program that bundles this library may have left the worker's file behind.
  if (!useWorker || !process.getBuiltinModule('node:fs').existsSync(file)) return secondSearches(setup);

  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(file, { workerData: setup, execArgv: [], resourceLimits: { stackSizeMb: 1.2 } });
  const failure = new Promise<RoundReport>((resolve, reject) => {
    worker.on('error', (error: Error & { code?: string }) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY')
        resolve({
          findings: [],
          standing: { leading: false, safeLength: 0 },
          ended: true,
          exhausted: true,
          late: false,
        });
      else reject(error);
    });
  });
  return {
    run(order) {
      worker.postMessage(order);
      return Promise.race([failure, new Promise<RoundReport>((resolve) => worker.once('message', resolve))]);
    },
    stop: () => void worker.terminate(),
  };
}
