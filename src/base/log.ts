/** The part of pino that the rest of the code uses. Main thread only. */
export type Log = Record<'debug' | 'info' | 'warn' | 'error', (message: string) => void>;
