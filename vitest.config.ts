import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The longest files, and those that take turns at JACK. Last in the line, they would leave a core idle. */
const FIRST = /compat\/releases|panel\/|daemon\/(live|recovery)/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const sorted = await super.sort(files);
    const [first, rest] = [true, false].map((is) =>
      sorted.filter(({ moduleId }) => FIRST.test(moduleId) === is),
    );
    // They mostly wait, so the quick files go between them.
    first.sort((a, b) => a.moduleId.localeCompare(b.moduleId));
    return [...first.flatMap((file) => [file, ...rest.splice(0, 5)]), ...rest];
  }
}

// The time limits only end a hung test: nothing here asserts on speed.
function project(name: string, include: string, timeoutMs: number, more: object = {}) {
  // Node itself loads the built program, as it does for a user.
  const server = { deps: { external: [/\/dist\//] } };
  return {
    test: { name, include: [include], server, testTimeout: timeoutMs, hookTimeout: timeoutMs, ...more },
  };
}

export default defineConfig({
  test: {
    // A lone worker, which is what two cores would get, leaves them idle while a test waits.
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    projects: [
      project('host', 'test/**/*.test.ts', 180_000, {
        exclude: ['test/slow/**', 'test/platforms/**'],
        // Node takes 0.1 s to read this file at every launch, and none of these tests uses TLS.
        env: { NODE_EXTRA_CA_CERTS: '' },
      }),
      // Two guests run side by side. With more cores than the host has, they wait for each other's locks.
      project('slow', 'test/slow/**/*.test.ts', 600_000, { env: { ALSA_VM_CORES: '1' } }),
      project('platforms', 'test/platforms/**/*.test.ts', 3_600_000),
    ],
  },
});
