// The entry point of the second thread.
import { parentPort, workerData } from 'node:worker_threads';
import { type LaneOrder, type LaneSetup, secondaryLane } from './rounds.js';

const lane = secondaryLane(workerData as LaneSetup);
parentPort!.on('message', (order: LaneOrder) => parentPort!.postMessage(lane(order)));
