import { defineConfig } from 'vitest/config';

// The timeout only guards against a hang. No test measures time.
export default defineConfig({ test: { include: ['test/**/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 } });
