// npm run fuzz [-- COUNT]: seeded inputs for each reader and the checker, under a cap on memory and on time for each input.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const HEAP_MEGABYTES = 256;
const SECONDS_EACH = 5;

if (isMainThread) {
  // The worker counts its inputs here, so that one that hangs can be named.
  const progress = new Int32Array(new SharedArrayBuffer(4));
  const start = `import('tsx/esm/api').then(({ tsImport }) => tsImport(${JSON.stringify(import.meta.url)}, ${JSON.stringify(import.meta.url)}))`;
  const worker = new Worker(start, {
    eval: true,
    workerData: { count: Number(process.argv[2] ?? 100_000), progress },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 },
  });
  const stop = (reason: unknown) => {
    console.error(`input ${progress[0]} of the next target:`, reason);
    process.exit(1);
  };
  let last = 0;
  setInterval(
    () => (progress[0] > 0 && progress[0] === last ? stop('it hangs') : (last = progress[0])),
    1000 * SECONDS_EACH,
  ).unref();
  worker.on('message', console.log).on('error', stop);
} else {
  const { targets } = await import('../fuzz/targets.ts');
  const { Random } = await import('../support/random.ts');
  const { count, progress } = workerData;
  for (const [name, target] of Object.entries(await targets(600))) {
    let [accepted, slowest] = [0, 0];
    for (let input = 1; input <= count; input++) {
      progress[0] = input;
      const started = performance.now();
      if (target(new Random(Math.imul(input, 2654435761)))) accepted++;
      slowest = Math.max(slowest, performance.now() - started);
    }
    parentPort!.postMessage(
      `${name}: ${count} inputs, ${accepted} well-formed, no fault; the slowest took ${slowest.toFixed(0)} ms`,
    );
  }
}
