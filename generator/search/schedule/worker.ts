// The entry point of the second thread.
import { parentPort, workerData } from 'node:worker_threads';
import { type RoundOrder, secondSearches, type ThreadSetup, type WorkerMessage } from './rounds.js';

const post = (message: WorkerMessage): void => parentPort!.postMessage(message);
const searches = secondSearches(workerData as ThreadSetup, (finding) => post({ finding }));
// A rejection is left unhandled, which makes it an error of the worker.
parentPort!.on('message', (order: RoundOrder) => void searches.run(order).then((report) => post({ report })));
