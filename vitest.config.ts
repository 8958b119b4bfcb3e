import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These only guard against a hang. No test measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: availableParallelism(),
    // The tests start thousands of processes, and none of them needs to read root certificates.
    env: { NODE_EXTRA_CA_CERTS: '' },
  },
});
