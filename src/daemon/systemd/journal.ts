import { fstatSync } from 'node:fs';
import type { Log } from '../../base/log.js';

const STDERR = 2;
const SYSLOG_PRIORITY = { debug: 7, info: 6, warn: 4, error: 3 };

/** The variable is inherited even where standard error is redirected, hence the comparison. */
export function writesToJournal(): boolean {
  const { dev, ino } = fstatSync(STDERR, { bigint: true });
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`;
}

export function withPriority(level: keyof Log, lines: string): string {
  return lines.replace(/^/gm, `<${SYSLOG_PRIORITY[level]}>`);
}
