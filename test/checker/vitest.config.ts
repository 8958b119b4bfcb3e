// For `npm run mutate`. It leaves the random tests out, so that each mutant must be killed by a case that names it.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['**/*.test.ts'], exclude: ['**/properties*.test.ts', '**/second-checker.test.ts'] },
});
