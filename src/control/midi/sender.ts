import { MAX_7_BIT, type Control, type ControlEvent } from '../mapping/control.js';
import { describeEvent } from '../mapping/describe.js';
import { recallPreset } from '../mapping/target.js';
import type { Pedal } from '../pedal/index.js';
import type { Origin } from '../pedal/store.js';
import { ProgramBank } from './bank.js';
import { CC, type ChannelMessage, type ControlReading } from './decoder.js';
import { BEND_CENTRE, Keyboard } from './keyboard.js';
import { isSoundController, NeutralResets } from './neutral.js';
import { among, type MidiSettings } from './settings.js';

const [AFTERTOUCH, BEND, TIMBRE] = [{ kind: 'aftertouch' }, { kind: 'bend' }, { kind: 'timbre' }] as const;

/** Controls that spring back when the hand is off them. */
const SPRUNG: readonly ControlReading[] = [
  { control: BEND, value: BEND_CENTRE },
  { control: AFTERTOUCH, value: 0 },
];

/** What Reset All Controllers sets, by RP-015: those, modulation, expression and the four piano pedals. */
const AT_REST: readonly ControlReading[] = [
  ...SPRUNG,
  ...[1, 64, 65, 66, 67].map((number): ControlReading => ({ control: { kind: 'cc', number }, value: 0 })),
  { control: { kind: 'cc14', number: 1 }, value: 0 },
  { control: { kind: 'cc', number: 11 }, value: MAX_7_BIT },
  { control: { kind: 'cc14', number: 11 }, value: (MAX_7_BIT << 7) | MAX_7_BIT },
];

/** What the channel messages of one device do. What no mapping takes plays the presets and the note for `sync`. */
export class MidiSender {
  private readonly keyboard: Keyboard;
  private readonly banks = Array.from({ length: 16 }, () => new ProgramBank());
  private readonly neutral = new NeutralResets();
  private timeMs = 0;

  constructor(
    private readonly pedal: Pedal,
    private readonly device: string,
    private readonly origin: Origin,
    private readonly settings: () => MidiSettings,
  ) {
    this.keyboard = new Keyboard(pedal.notes, origin, () => ({
      bend: settings().bend,
      isMpe: among(settings().mpe, device),
    }));
  }

  play(message: ChannelMessage, timeMs: number): void {
    const { keyboard } = this;
    const { channel } = message;
    this.timeMs = timeMs;
    switch (message.type) {
      case 'control':
        return this.control(channel, message.readings);
      case 'program':
        return this.program(channel, message.program);
      case 'note':
        return this.note(channel, message.note, message.velocity);
      case 'pressure':
        return this.pressure(channel, message.value, message.note);
      case 'bend':
        return this.bend(channel, message.value);
      case 'bend range':
        return keyboard.setBendRange(channel, message.semitones);
      case 'zone':
        keyboard.configureZone(channel, message.members);
        return this.report('MPE', channel, `a zone with ${message.members} member channels`);
      case 'notes off':
        for (const each of keyboard.reachOf(channel)) this.pedal.notes.release(this.origin, each);
        return;
      case 'reset controllers':
        return this.resetControllers(channel);
    }
  }

  /** The device is gone or has been reset, so it will send no releases and return no wheel to the centre. */
  end(): void {
    this.neutral.flush();
    this.pedal.notes.drop(this.origin);
    for (let channel = 1; channel <= 16; channel++) this.rest(channel, SPRUNG);
  }

  private control(channel: number, readings: readonly ControlReading[]): void {
    const { mapper } = this.pedal;
    const plain = readings.find(({ control }) => control.kind === 'cc');
    const number = plain && 'number' in plain.control ? plain.control.number : -1;
    const { zones } = this.keyboard;
    // By MPE, what is meant for the whole instrument comes on the manager's channel.
    const notByDefault = zones.isMember(channel);
    const [first, ...others] = readings.map((reading) => this.event(channel, reading, notByDefault));
    const { value } = plain ?? first;

    // A pedal that is mapped to something else does not hold notes too.
    if (number === CC.sustain)
      this.keyboard.sustain(channel, value >= 64 && !mapper.sourceFor(first, ...others));
    if (number === CC.timbre && notByDefault) return this.timbre(channel, first);
    if (number === CC.timbre && zones.managerOf(channel)) others.push({ ...first, control: TIMBRE });
    const play = (): void => void mapper.handle(first, ...others);
    const isBank = number === CC.bank || number === CC.bank + CC.fine;
    if (!isBank && !isSoundController(number)) return play();
    if ((mapper.sourceFor(first, ...others) ?? 'default') !== 'default') {
      // It plays its own mapping at once, and still shows that the others are a reset.
      if (!isBank) this.neutral.pass(channel, number, value, this.timeMs, () => undefined);
      return play();
    }

    if (isBank) {
      const bank = this.banks[channel - 1];
      if (number === CC.bank) bank.selectCoarse(value);
      else bank.selectFine(value);
      if (mapper.handle(first, ...others)) return;
      this.report(`cc ${number} = ${value}`, channel, `not mapped: it selects bank ${bank.number}`);
    } else if (!this.neutral.pass(channel, number, value, this.timeMs, play)) {
      mapper.report(
        this.origin,
        describeEvent(first),
        'ignored: a reset of the General MIDI sound controllers',
      );
    }
  }

  private program(channel: number, program: number): void {
    this.neutral.flush();
    if (this.offer(channel, { kind: 'program', number: program }, MAX_7_BIT)) return;
    this.builtIn(`program ${program}`, channel, () => {
      const { presets } = this.pedal;
      if (!this.settings().programs) return 'ignored: [midi] has programs = false';
      if (this.keyboard.zones.isMember(channel)) return 'ignored: this is a member channel of an MPE zone';
      return recallPreset(presets, this.banks[channel - 1].presetFor(program, presets));
    });
  }

  private note(channel: number, note: number, velocity: number): void {
    const { keyboard, pedal } = this;
    const lead = keyboard.leadOf(this.zoneOf(channel));
    // Even if a mapping takes the release: the key may have gone down before that was learned.
    if (velocity === 0) pedal.notes.release(this.origin, channel, note);
    if (this.offer(this.zoneOf(channel), { kind: 'note', number: note }, velocity > 0 ? MAX_7_BIT : 0))
      return;
    this.builtIn(`note ${note} ${velocity > 0 ? 'on' : 'off'}`, channel, () => {
      if (velocity > 0) keyboard.press(channel, note, velocity / MAX_7_BIT);
      return this.forSync();
    });
    if (velocity > 0) this.offerIfMapped(this.zoneOf(channel), { kind: 'velocity' }, velocity);
    if (keyboard.leadOf(this.zoneOf(channel)) === lead) return;
    const { pressure, timbre } = keyboard.expressionOf(this.zoneOf(channel));
    this.offerIfMapped(this.zoneOf(channel), AFTERTOUCH, pressure);
    if (timbre !== undefined) this.offerIfMapped(this.zoneOf(channel), TIMBRE, timbre);
  }

  /** Of several keys that each send their own pressure, only the newest counts. */
  private pressure(channel: number, value: number, note: number | undefined): void {
    const { keyboard } = this;
    const manager = keyboard.zones.managerOf(channel);
    if (note !== undefined) {
      const isOlder = this.pedal.notes.isOlder(this.origin, channel, note);
      if (!isOlder && !keyboard.zones.isMember(channel)) this.offer(channel, AFTERTOUCH, value);
      return;
    }
    if (manager === undefined) return void this.offer(channel, AFTERTOUCH, value);
    keyboard.express(channel, 'pressure', value);
    if (channel === manager || this.leads(channel))
      this.offer(manager, AFTERTOUCH, keyboard.expressionOf(manager).pressure);
  }

  private timbre(channel: number, asCc: ControlEvent): void {
    this.keyboard.express(channel, 'timbre', asCc.value);
    if (!this.leads(channel)) return;
    this.pedal.mapper.handle(this.event(this.zoneOf(channel), { control: TIMBRE, value: asCc.value }), asCc);
  }

  private bend(channel: number, value: number): void {
    const isMember = this.keyboard.zones.isMember(channel);
    // A finger's bend is no wheel for learn, but a mapping for every channel has always had it.
    const isTaken = isMember
      ? this.leads(channel) && this.offerIfMapped(channel, BEND, value)
      : this.offer(channel, BEND, value);
    if (isTaken) return;
    this.builtIn(`bend = ${value}`, channel, () => {
      this.keyboard.bend(channel, value);
      return this.forSync();
    });
  }

  private resetControllers(channel: number): void {
    const zone = this.zoneOf(channel);
    this.keyboard.resetControllers(channel);
    this.rest(channel, AT_REST);
    // A member's pressure is played as its zone's.
    if (zone !== channel)
      this.rest(zone, [{ control: AFTERTOUCH, value: this.keyboard.expressionOf(zone).pressure }]);
  }

  private leads(channel: number): boolean {
    return this.keyboard.leadOf(this.zoneOf(channel)) === channel;
  }

  private rest(channel: number, readings: readonly ControlReading[]): void {
    for (const reading of readings) this.pedal.mapper.reset(this.event(channel, reading));
  }

  /** Mappings and `[midi] channel` know a whole MPE zone by its manager's channel. */
  private zoneOf(channel: number): number {
    return this.keyboard.zones.managerOf(channel) ?? channel;
  }

  /** Spelled out, since spreading took a third of the time of a flood. */
  private event(
    channel: number,
    { control, value, relative, learnable }: ControlReading,
    notByDefault = false,
  ): ControlEvent {
    const { origin, device, timeMs } = this;
    return { control, value, relative, learnable, notByDefault, origin, device, channel, timeMs };
  }

  /** Returns whether a mapping or learn took it. */
  private offer(channel: number, control: Control, value: number): boolean {
    return this.pedal.mapper.handle(this.event(channel, { control, value }));
  }

  /** For what comes along with a note, and should neither hide it in the status nor be learned. */
  private offerIfMapped(channel: number, control: Control, value: number): boolean {
    const event = this.event(channel, { control, value, learnable: false });
    return this.pedal.mapper.sourceFor(event) !== undefined && this.pedal.mapper.handle(event);
  }

  /** Does what the message means without a mapping, if its channel is ours, and reports that. */
  private builtIn(text: string, channel: number, act: () => string): void {
    const { channel: ours = channel } = this.settings();
    const isOurs = ours === channel || ours === this.zoneOf(channel);
    this.report(text, channel, isOurs ? act() : `ignored: [midi] has channel = ${ours}`);
  }

  private report(text: string, channel: number, effect: string): void {
    this.pedal.mapper.report(this.origin, `${text} on channel ${channel}`, effect);
  }

  private forSync(): string {
    const { store } = this.pedal;
    if (store.get('synth.level') > 0 && store.get('follow') === 0) return 'played on the synth';
    return store.get('sync') ? 'played for sync' : 'played for sync, but sync is off';
  }
}
