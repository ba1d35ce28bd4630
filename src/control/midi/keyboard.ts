import type { Notes } from '../pedal/notes.js';
import type { Origin } from '../pedal/store.js';
import { LOWER_MANAGER, MAX_MEMBERS, Zones } from './zones.js';

export const BEND_CENTRE = 8192;
const [MANAGER_SEMITONES, MEMBER_SEMITONES] = [2, 48];
const CHANNELS = Array.from({ length: 16 }, (_, index) => index + 1);

interface Channel {
  /** From −1 to 1. */
  bend: number;
  /** The bend that its note has: a member's stays as it was when the key came up. */
  noteBend: number;
  semitones?: number;
  pressure: number;
  timbre?: number;
}

export interface KeyboardSettings {
  /** Semitones at each end of the wheel, until the keyboard sends its own. */
  readonly bend: number;
  /** It is an MPE controller that may have announced its zone before anybody listened. */
  readonly isMpe: boolean;
}

function atRest(): Channel {
  return { bend: 0, noteBend: 0, pressure: 0 };
}

/** The keys of one device and their expression, with or without MPE. It gives `sync` its pitch. */
export class Keyboard {
  private announced: Zones | undefined;
  private readonly assumed = new Zones();
  private readonly channels = new Map(CHANNELS.map((channel) => [channel, atRest()]));

  constructor(
    private readonly notes: Notes,
    private readonly origin: Origin,
    private readonly settings: () => KeyboardSettings,
  ) {}

  get zones(): Zones {
    if (this.announced) return this.announced;
    this.assumed.configure(LOWER_MANAGER, this.settings().isMpe ? MAX_MEMBERS : 0);
    return this.assumed;
  }

  /** A channel that enters or leaves a zone loses its notes and its expression. */
  configureZone(manager: number, members: number): void {
    const before = CHANNELS.map((channel) => this.zones.managerOf(channel));
    (this.announced ??= new Zones()).configure(manager, members);
    for (const channel of CHANNELS) {
      const now = this.zones.managerOf(channel);
      if (now === manager) this.at(channel).semitones = undefined;
      if (now === before[channel - 1]) continue;
      this.channels.set(channel, atRest());
      this.notes.release(this.origin, channel);
    }
    this.retune(CHANNELS);
  }

  /** All members of a zone have one range. */
  setBendRange(channel: number, semitones: number): void {
    const { zones } = this;
    const members = this.reachOf(zones.managerOf(channel) ?? channel).filter((each) => zones.isMember(each));
    for (const each of zones.isMember(channel) ? members : [channel]) this.at(each).semitones = semitones;
    this.retune([channel, ...members]);
  }

  /** The channels that a message on this one speaks for: a manager's whole zone, or else itself. */
  reachOf(channel: number): number[] {
    const { zones } = this;
    return CHANNELS.filter((each) => each === channel || zones.managerOf(each) === channel);
  }

  press(channel: number, note: number, velocity: number): void {
    const state = this.at(channel);
    state.noteBend = state.bend;
    this.retune([channel]);
    this.notes.press(this.origin, channel, note, velocity);
  }

  sustain(channel: number, isDown: boolean): void {
    for (const each of this.reachOf(channel)) this.notes.sustain(this.origin, each, isDown);
  }

  /** `value` is as sent, from 0 to 16383. */
  bend(channel: number, value: number): void {
    const [state, offset] = [this.at(channel), value - BEND_CENTRE];
    state.bend = offset / (offset > 0 ? BEND_CENTRE - 1 : BEND_CENTRE);
    if (this.zones.isMember(channel) && !this.notes.channelsDown(this.origin).includes(channel)) return;
    state.noteBend = state.bend;
    this.retune(this.reachOf(channel));
  }

  /** Reset All Controllers. The bend range stays. */
  resetControllers(channel: number): void {
    const reach = this.reachOf(channel);
    for (const each of reach) Object.assign(this.at(each), atRest());
    this.retune(reach);
    this.sustain(channel, false);
  }

  /** Keeps it for the channel's next note too. */
  express(channel: number, dimension: 'pressure' | 'timbre', value: number): void {
    this.at(channel)[dimension] = value;
  }

  /** The member channel whose expression counts in a zone: that of its newest key that is down. */
  leadOf(manager: number): number | undefined {
    const { zones } = this;
    const isInZone = (channel: number): boolean =>
      zones.isMember(channel) && zones.managerOf(channel) === manager;
    return this.notes.channelsDown(this.origin).findLast(isInZone);
  }

  /** The pressure is the greater of the zone's and the leading note's. */
  expressionOf(manager: number): { pressure: number; timbre: number | undefined } {
    const lead = this.leadOf(manager);
    const own = lead === undefined ? atRest() : this.at(lead);
    return { pressure: Math.max(this.at(manager).pressure, own.pressure), timbre: own.timbre };
  }

  private at(channel: number): Channel {
    return this.channels.get(channel) as Channel;
  }

  private retune(channels: readonly number[]): void {
    const { zones } = this;
    const semitonesOf = (channel: number): number => {
      const inZone = zones.isMember(channel) ? MEMBER_SEMITONES : MANAGER_SEMITONES;
      const { noteBend, semitones } = this.at(channel);
      return noteBend * (semitones ?? (zones.managerOf(channel) ? inZone : this.settings().bend));
    };
    for (const channel of channels) {
      const manager = zones.isMember(channel) ? zones.managerOf(channel) : undefined;
      this.notes.bend(this.origin, channel, semitonesOf(channel) + (manager ? semitonesOf(manager) : 0));
    }
  }
}
