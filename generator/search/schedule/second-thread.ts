// Starts the worker for the second thread, or stands in for it where there can be none.
import type { Worker } from 'node:worker_threads';
import type { Finding } from '../../certificate/finding.js';
import { addressSpaceLimit } from '../../support/address-space.js';
import { isExhaustion } from '../../support/budget.js';
import { type RoundReport, secondSearches, type SecondThread, type ThreadSetup, type WorkerMessage } from './rounds.js';

/** A worker reserves most of a gigabyte of address space, and takes the whole process down if it is refused that. */
const ADDRESS_SPACE_FOR_WORKER = 4 * 2 ** 30;

/** Runs the second thread's searches in a worker or, with the same results, on this thread. */
export function startSecondThread(
  setup: ThreadSetup,
  useWorker: boolean,
  onFinding: (finding: Finding) => void,
): SecondThread {
  const worker = useWorker ? startWorker(setup) : undefined;
  if (!worker) return secondSearches(setup, onFinding);

  let endRound: (report: RoundReport) => void;
  worker.on('message', (message: WorkerMessage) => {
    if ('finding' in message) onFinding(message.finding);
    else endRound(message.report);
  });
  const failure = new Promise<RoundReport>((resolve) => worker.on('error', (error) => resolve(lastReport(error))));
  return {
    run(order) {
      worker.postMessage(order);
      return Promise.race([failure, new Promise<RoundReport>((resolve) => (endRound = resolve))]);
    },
    stop: () => void worker.terminate(),
  };
}

function startWorker(setup: ThreadSetup): Worker | undefined {
  const file = `${import.meta.dirname}/worker.cjs`;
  // A program that bundles this library may have left the worker's file behind.
  if (!process.getBuiltinModule('node:fs').existsSync(file)) return undefined;
  if (addressSpaceLimit() < ADDRESS_SPACE_FOR_WORKER) return undefined;
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  try {
    return new Worker(file, { workerData: setup, execArgv: [], resourceLimits: { stackSizeMb: 1.2 } });
  } catch (error) {
    // The system has no thread to spare.
    if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_INIT_FAILED') return undefined;
    throw error;
  }
}

/** What a worker that has died would have reported. The main thread goes on without it. */
function lastReport(error: NodeJS.ErrnoException): RoundReport {
  const exhausted = error.code === 'ERR_WORKER_OUT_OF_MEMORY' || isExhaustion(error);
  const faults = exhausted ? [] : [String(error)];
  return { status: { leading: false, safeLength: 0 }, ended: true, exhausted, late: false, faults, costs: [] };
}
