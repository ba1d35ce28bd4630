/** Carries moves to the daemon and its reports back: over a WebSocket, and over HTTP for as long as none is open. */

import type { Spectrum } from '../../control/pedal/listening-status.js';
import type { Trouble } from '../../control/pedal/status.js';

/** The daemon speaks several times a second. Wi-Fi that drops out closes no socket, so silence must count. */
const SILENCE_MS = 3000;
const RETRY_MS = 500;
const POLL_MS = 200;
/** How long the first WebSocket may take before HTTP stands in. */
const HEAD_START_MS = 500;
/** After a WebSocket that never spoke. */
const REOPEN_MS = 5000;

export interface Move {
  set: object;
  sequence: number;
  deadline?: number;
  expect?: object;
}

export interface Report {
  confirmed?: number;
  clock?: number;
  status?: Record<string, unknown>;
  spectrum?: Spectrum;
  trouble?: Trouble;
}

interface Listener {
  hear(report: Report): void;
  /** `locked` is a pedal that asks for the PIN before anything else. */
  lose(why: 'lost' | 'locked'): void;
}

export class Wire {
  private socket: WebSocket | undefined;
  /** The socket has spoken. */
  private isLive = false;
  private openAtMs = 0;
  private silence: number | undefined;
  private nextPoll: number | undefined;
  private isPolling = false;
  /** Moves wait for a poll that is on its way, or they could overtake those in it. */
  private waiting: Move[] = [];
  private wantsSpectrum = false;

  constructor(private readonly listener: Listener) {}

  start(): void {
    this.open();
    this.pollIn(HEAD_START_MS);
  }

  send(move: Move): void {
    this.waiting.push(move);
    this.flush();
  }

  /** Only a WebSocket carries it. */
  wantSpectrum(spectrum: boolean): void {
    this.wantsSpectrum = spectrum;
    if (this.isLive) this.socket?.send(JSON.stringify({ spectrum }));
  }

  private flush(): void {
    if (this.isPolling || this.waiting.length === 0) return;
    if (!this.isLive) return void this.poll();
    for (const move of this.waiting.splice(0)) this.socket?.send(JSON.stringify(move));
  }

  private open(): void {
    const scheme = location.protocol === 'https:' ? 'wss' : 'ws';
    this.socket = new WebSocket(`${scheme}://${location.host}/api/live?lean`);
    this.socket.onclose = () => this.close();
    this.socket.onmessage = ({ data }: MessageEvent<string>) => {
      this.expectSpeech();
      const isFirst = !this.isLive;
      this.isLive = true;
      if (isFirst && this.wantsSpectrum) this.wantSpectrum(true);
      this.listener.hear(JSON.parse(data) as Report);
    };
    this.expectSpeech();
  }

  private expectSpeech(): void {
    clearTimeout(this.silence);
    this.silence = setTimeout(() => this.close(), SILENCE_MS);
  }

  private close(): void {
    const { socket, isLive } = this;
    clearTimeout(this.silence);
    if (socket) socket.onmessage = socket.onclose = null;
    socket?.close();
    [this.socket, this.isLive] = [undefined, false];
    this.openAtMs = isLive ? 0 : performance.now() + REOPEN_MS;
    if (isLive) this.lose('lost');
    this.pollIn(isLive ? RETRY_MS : 0);
  }

  private lose(why: 'lost' | 'locked'): void {
    this.waiting = [];
    this.listener.lose(why);
  }

  private pollIn(delayMs: number): void {
    clearTimeout(this.nextPoll);
    this.nextPoll = setTimeout(() => void this.poll(), delayMs);
  }

  /** It also finds out why there is no WebSocket, which a browser does not say. */
  private async poll(): Promise<void> {
    if (this.isLive || this.isPolling) return;
    this.isPolling = true;
    const moves = this.waiting.splice(0);
    const request = {
      method: 'POST',
      body: JSON.stringify({ moves }),
      signal: AbortSignal.timeout(SILENCE_MS),
    };
    const response = await fetch('/api/live', request).catch(() => undefined);
    const report = response?.ok && ((await response.json().catch(() => undefined)) as Report | undefined);
    this.isPolling = false;
    this.settle(report || undefined, moves.at(-1)?.sequence, response?.status === 401);
    this.pollIn(report ? POLL_MS : RETRY_MS);
    this.flush();
  }

  private settle(report: Report | undefined, confirmed: number | undefined, isLocked: boolean): void {
    if (report) {
      // A socket that has opened meanwhile knows the status better.
      this.listener.hear({ ...report, confirmed, ...(this.isLive && { status: undefined }) });
      if (!this.socket && performance.now() >= this.openAtMs) this.open();
    } else if (!this.isLive) {
      this.openAtMs = 0;
      this.lose(isLocked ? 'locked' : 'lost');
    }
  }
}
