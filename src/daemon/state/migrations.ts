/** Brings a state of any released version up to the current one. test/fixtures/state has a file of each. */

export type Document = Record<string, unknown>;

/** The step from version 1 to 2 comes first, and so on. Only append, and pass on every key that is not yours. */
const MIGRATIONS: readonly ((old: Document) => Document)[] = [
  // Version 1 numbered presets by their place. With no stored number, `listPresets` gives each that same one.
  (old) => ({ ...old, numbers: {} }),
  // Version 3 only adds: a preset's main knobs, and parameters without which version 2 would play other sounds.
  (old) => old,
];

export const STATE_VERSION = MIGRATIONS.length + 1;

export function migrate(document: Document, version: number): Document {
  return {
    ...MIGRATIONS.slice(version - 1).reduce((old, step) => step(old), document),
    version: STATE_VERSION,
  };
}
