import { defineConfig } from 'vitest/config';

// Vitest runs the recorder because the probes end their processes and remove their files through it.
export default defineConfig({
  test: { include: ['test/compat/record/record.ts'], testTimeout: 180_000, bail: 1 },
});
