/** The files here are compiled both into the engine and as plain TypeScript, where this is just a number. */
type i32 = number;
