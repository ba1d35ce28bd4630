/** What the routes need of backups. The daemon provides it, since it knows the state and the configuration. */

export interface Restored {
  /** How many the backup brought, beside the factory presets and the default map. */
  presets: number;
  setlists: number;
  mappings: number;
  /** The path of a backup of what was replaced. */
  kept: string;
  /** Sentences for the user. */
  notes: string[];
  /** Parts of the configuration file no longer count. Each front end says how to let them. */
  overrules: boolean;
}

export interface Backups {
  /** The file's content. */
  make(): object;
  /** Whole or not at all. Rejects with a Failure. */
  restore(file: Uint8Array): Promise<Restored>;
  /** Goes back one restore, or forward again. What it replaces is kept too. */
  go(way: 'undo' | 'redo'): Promise<Restored>;
  /** Lets all of the configuration file count again, where a restore has stood in for it. */
  followFile(): Promise<void>;
}
