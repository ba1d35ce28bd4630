import { expect } from 'vitest';

// Otherwise a change in how vitest starts its children would test the host's CPU unnoticed.
expect(process.arch).toBe(process.env.FOREIGN_ARCH);
