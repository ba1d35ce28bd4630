import type { Trouble } from '../../base/trouble.js';

export interface ShutdownStatus {
  /** Whether this daemon may switch its host off. */
  allowed: boolean;
  /** While not allowed: the cause and the remedy. */
  reason: string | null;
  trouble?: Trouble;
}
