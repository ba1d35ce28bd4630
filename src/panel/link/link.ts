/** The panel's copy of the daemon's status, and the moves that it makes. */

import type { Spectrum } from '../../control/pedal/listening-status.js';
import type { LeanStatus } from '../../control/pedal/status.js';
import { INITIAL_VALUES, type ParameterName, type ParameterValues } from '../../dsp/parameters/table.js';
import { sayWhyNot } from '../ui/toast.js';
import { word } from '../ui/trouble.js';
import { connection, get, TOO_SLOW } from './api.js';
import { Cell, usePart } from './cell.js';
import { ANSWER_MS, LATE_MS, onPedal, setClock } from './clock.js';
import { Wire, type Report } from './wire.js';

class Link {
  /** The last that was heard, also while there is no connection. A field that did not change stays the same object. */
  readonly status = new Cell<LeanStatus | undefined>(undefined);
  readonly connection = connection;
  readonly spectrum = new Cell<Spectrum | undefined>(undefined);
  /** The control that was moved last on this page. */
  touched: ParameterName = 'cutoff';
  private readonly wire = new Wire({ hear: (report) => this.hear(report), lose: (why) => this.lose(why) });
  private frame: number | undefined;
  private heard: Spectrum | undefined;
  private sequence = 0;
  private wantsSpectrum = false;
  private switchingOff = false;
  private hasClock = false;
  private readonly reported: Record<string, unknown> = {};
  /** For each list that is too long for a report: the mark of the latest, and of the one that is here. */
  private readonly marks = new Map<string, { wanted?: string; held?: string; isFetching?: boolean }>();
  /** Moves that the daemon has not confirmed yet. They win over its reports, so no knob fights the finger. */
  private readonly unconfirmed = new Map<ParameterName, { value: number; sequence: number }>();

  connect(): void {
    this.wire.start();
  }

  /** With `sound`, the move is only for that one: a drag must not carry on into a preset that is recalled under it. */
  set(values: Partial<ParameterValues>, sound?: number): void {
    if (connection.value !== 'open' || (sound !== undefined && sound !== this.reported.sound)) return;
    const sequence = ++this.sequence;
    const moves = Object.entries(values) as [ParameterName, number][];
    for (const [name, value] of moves) this.unconfirmed.set(name, { value, sequence });
    this.wire.send({
      set: values,
      sequence,
      deadline: onPedal(performance.now() + LATE_MS),
      expect: { sound },
    });
    setTimeout(() => this.giveUp(sequence), ANSWER_MS);
    this.touched = moves[0][0];
    this.publish();
  }

  /** The daemon computes the spectrum only while some page wants it. */
  wantSpectrum(wanted: boolean): void {
    if (wanted === this.wantsSpectrum) return;
    this.wantsSpectrum = wanted;
    this.spectrum.value = this.heard = undefined;
    this.wire.wantSpectrum(wanted);
  }

  /** From here on, silence is no fault. A pedal that answers again after it is back in use. */
  expectSilence(): void {
    this.switchingOff = true;
    connection.value = 'off';
  }

  private hear({ confirmed = 0, clock, status = {}, spectrum, trouble }: Report): void {
    if (clock !== undefined) setClock(clock, !this.hasClock);
    this.hasClock ||= clock !== undefined;
    if (trouble?.cause === 'late') sayWhyNot(new Error(word(trouble)));
    if (spectrum) this.heard = spectrum;
    for (const [field, value] of Object.entries(status))
      this.take(field, field === 'parameters' ? { ...INITIAL_VALUES, ...(value as object) } : value);
    for (const field of this.marks.keys()) void this.fetchLong(field);
    this.forgetMoves(confirmed);
    // A slow phone must skip reports, or it would fall ever further behind them.
    this.frame ??= requestAnimationFrame(() => this.show());
  }

  /** A long list is empty until it has been fetched, so that the pedal can be played meanwhile. */
  private take(field: string, value: unknown): void {
    const wanted = (value as { long?: string } | null)?.long;
    if (wanted) {
      this.marks.set(field, Object.assign(this.marks.get(field) ?? {}, { wanted }));
      this.reported[field] ??= [];
    } else {
      this.marks.delete(field);
      if (JSON.stringify(value) !== JSON.stringify(this.reported[field])) this.reported[field] = value;
    }
  }

  private async fetchLong(field: string): Promise<void> {
    const mark = this.marks.get(field);
    if (!mark || mark.isFetching || mark.held === mark.wanted) return;
    const { wanted } = mark;
    mark.isFetching = true;
    const answer = await get<Record<string, unknown>>(`status?lean&only=${field}`).catch(() => undefined);
    mark.isFetching = false;
    if (answer && this.marks.get(field) === mark) [this.reported[field], mark.held] = [answer[field], wanted];
  }

  /** Returns whether there were any. */
  private forgetMoves(upTo: number): boolean {
    const { size } = this.unconfirmed;
    for (const [name, { sequence }] of this.unconfirmed) if (sequence <= upTo) this.unconfirmed.delete(name);
    return this.unconfirmed.size < size;
  }

  /** A switch must not stay lit for a press that the pedal may never have got. */
  private giveUp(upTo: number): void {
    if (!this.forgetMoves(upTo)) return;
    sayWhyNot(new Error(TOO_SLOW));
    this.publish();
  }

  private show(): void {
    this.frame = undefined;
    this.publish();
    if (this.wantsSpectrum) this.spectrum.value = this.heard;
    if (!this.switchingOff) connection.value = 'open';
  }

  private publish(): void {
    const status = { ...this.reported } as unknown as LeanStatus;
    for (const [name, { value }] of this.unconfirmed)
      status.parameters = { ...status.parameters, [name]: value };
    this.status.value = status;
  }

  private lose(why: 'lost' | 'locked'): void {
    cancelAnimationFrame(this.frame ?? 0);
    this.frame = undefined;
    this.giveUp(Infinity);
    this.spectrum.value = this.heard = undefined;
    // The next to answer may be another run of the daemon, with another clock.
    this.switchingOff = this.hasClock = false;
    if (connection.value !== 'off' || why === 'locked') connection.value = why;
  }
}

export const link = new Link();

/** For event handlers. Nothing that has one is drawn before the first status. */
export function statusNow(): LeanStatus {
  return link.status.value as LeanStatus;
}

/** Follows one part of the status. `select` must give a field or a plain value, not an object of its own making. */
export function useStatus<Part>(select: (status: LeanStatus) => Part): Part {
  return usePart(link.status, (status) => select(status as LeanStatus));
}

export function useParameter(name: ParameterName): number {
  return useStatus(({ parameters }) => parameters[name]);
}
