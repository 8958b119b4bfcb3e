// The entry point of the second thread.
import { parentPort, workerData } from 'node:worker_threads';
import { type RoundOrder, secondSearches, type ThreadSetup } from './rounds.js';

const searches = secondSearches(workerData as ThreadSetup);
// A rejection is left unhandled, which makes it an error of the worker.
parentPort!.on(
  'message',
  (order: RoundOrder) => void searches.run(order).then((report) => parentPort!.postMessage(report)),
);
