import { defineConfig } from 'vitest/config';

// The time limits only end a hung test: nothing here asserts on speed.
function project(name: string, include: string, timeoutMs: number, exclude: string[] = []) {
  // Node itself loads the built program, as it does for a user.
  const server = { deps: { external: [/\/dist\//] } };
  return {
    test: { name, include: [include], exclude, server, testTimeout: timeoutMs, hookTimeout: timeoutMs },
  };
}

export default defineConfig({
  test: {
    // A lone worker, which is what two cores would get, leaves them idle while a test waits.
    maxWorkers: 2,
    projects: [
      project('host', 'test/**/*.test.ts', 180_000, ['test/slow/**', 'test/platforms/**']),
      project('slow', 'test/slow/**/*.test.ts', 600_000),
      project('platforms', 'test/platforms/**/*.test.ts', 3_600_000),
    ],
  },
});
