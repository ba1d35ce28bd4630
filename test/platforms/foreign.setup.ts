import { expect } from 'vitest';

// Otherwise a change in how vitest starts its children would test the host's CPU unnoticed.
expect(process.arch).toBe(process.env.FOREIGN_ARCH);

// A test that starts Node needs the emulator too.
process.execPath = process.env.FOREIGN_NODE!;
