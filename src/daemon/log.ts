import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import pino from 'pino';
import type { Log } from '../base/log.js';
import { withPriority, writesToJournal } from './systemd/journal.js';

const STDERR = 2;
/** Past this much unwritten text, lines are dropped: a stalled reader must not stall the controls. */
const BACKLOG_BYTES = 1 << 20;
const FLUSH_MS = 150;

interface LogEntry {
  level: keyof Log;
  time: string;
  msg: string;
}

const ANSI_COLOUR = { debug: 90, info: 32, warn: 33, error: 31 };

/** Names come from devices and the network, and must not move a cursor or forge a line. */
function printable(message: string): string {
  return message.replace(/(?!\n)\p{Cc}/gu, '\ufffd').replaceAll('\n', '\n    ');
}

function forTerminal({ level, time, msg }: LogEntry): string {
  const label = level.padEnd(5);
  const shown = process.env.NO_COLOR ? label : `\x1b[${ANSI_COLOUR[level]}m${label}\x1b[0m`;
  return `${new Date(time).toTimeString().slice(0, 8)} ${shown} ${printable(msg)}\n`;
}

function forJournal({ level, msg }: LogEntry): string {
  return `${withPriority(level, printable(msg))}\n`;
}

export interface DaemonLog extends Log {
  setLevel(level: string): void;
  /** Gives what is still unwritten a moment to get out. */
  drain(): Promise<void>;
}

/**
 * Readable on a terminal, with priorities for journald, and otherwise a JSON object on each line.
 * `onFault` hears each warning and error, at any level.
 */
export function createLog(level: string, onFault: (message: string) => void): DaemonLog {
  const destination = pino.destination({ dest: STDERR, sync: false, maxLength: BACKLOG_BYTES });
  let written = Promise.resolve();
  let onWritten: (() => void) | undefined;
  const settle = (): void => {
    onWritten?.();
    onWritten = undefined;
  };
  // A full disk or a closed terminal is no reason to stop.
  destination.on('drain', settle).on('error', settle);

  const format = isatty(STDERR) ? forTerminal : writesToJournal() ? forJournal : undefined;
  const write = (line: string): void => {
    if (!onWritten) written = new Promise((resolve) => (onWritten = resolve));
    destination.write(format ? format(JSON.parse(line) as LogEntry) : line);
  };
  const formatters = { level: (label: string) => ({ level: label }) };
  const logger = pino({ level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters }, { write });
  const fault = (method: 'warn' | 'error') => (message: string) => {
    onFault(message);
    logger[method](message);
  };
  return {
    debug: (message) => logger.debug(message),
    info: (message) => logger.info(message),
    warn: fault('warn'),
    error: fault('error'),
    setLevel: (next) => void (logger.level = next),
    drain: () => Promise.race([written, sleep(FLUSH_MS)]),
  };
}
