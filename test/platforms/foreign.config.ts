import { defineConfig } from 'vitest/config';

// The tests are transformed here and run in child processes, which Node starts from this path.
process.execPath = process.env.FOREIGN_NODE!;

export default defineConfig({
  test: {
    include: ['test/dsp/**/*.test.ts'],
    setupFiles: ['test/platforms/foreign.setup.ts'],
    pool: 'forks',
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
