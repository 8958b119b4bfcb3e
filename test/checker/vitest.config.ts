// For `npm run mutate`, which runs only the checker's own tests.
import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['**/*.test.ts'], testTimeout: 300_000 } });
