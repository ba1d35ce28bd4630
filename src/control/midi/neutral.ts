const [FIRST_SOUND_CONTROLLER, LAST_SOUND_CONTROLLER] = [70, 79];
const NEUTRAL = 64;
/** A sequencer's messages of one reset are closer than this. */
const BATCH_MS = 50;
/** A knob that sent a value this near, and this recently, is being turned. */
const [TURNING_STEPS, TURNING_MS] = [16, 250];

/**
 * Sequencers set the General MIDI sound controllers to 64, which means "as the sound was made". The default map
 * has those numbers, and would take it for the middle of each range. So a 64 waits to see whether it comes alone.
 */
export class NeutralResets {
  private readonly last = new Map<string, { value: number; timeMs: number }>();
  private batch: { control: string; timeMs: number; isReset: boolean } | undefined;
  private held: { control: string; timer: NodeJS.Timeout; play: () => void } | undefined;

  /** Calls `play` now or a moment later, or else returns false: the message is part of a reset. */
  pass(channel: number, number: number, value: number, timeMs: number, play: () => void): boolean {
    const control = `${channel} ${number}`;
    const before = this.last.get(control);
    this.last.set(control, { value, timeMs });
    const reach = before && timeMs - before.timeMs <= TURNING_MS ? TURNING_STEPS : 1;
    const isTurning = before && before.value !== value && Math.abs(before.value - value) <= reach;
    const batch = this.batch && timeMs - this.batch.timeMs <= BATCH_MS ? this.batch : undefined;
    const isReset = value === NEUTRAL && !!batch && (batch.isReset || batch.control !== control);
    if (value !== NEUTRAL || (isTurning && !batch?.isReset)) {
      if (this.held?.control === control) this.flush();
      // One step after a long rest may be the start of a reset as well.
      if (value === NEUTRAL && reach === 1) this.batch = { control, timeMs, isReset: false };
      play();
      return true;
    }
    this.batch = { control, timeMs, isReset };
    if (isReset) this.drop();
    else this.hold(control, play);
    return !isReset;
  }

  /** Plays what is waiting, so that a later message cannot be overtaken by it. */
  flush(): void {
    const play = this.held?.play;
    this.drop();
    play?.();
  }

  private hold(control: string, play: () => void): void {
    this.flush();
    this.held = { control, play, timer: setTimeout(() => this.flush(), BATCH_MS) };
  }

  private drop(): void {
    clearTimeout(this.held?.timer);
    this.held = undefined;
  }
}

export function isSoundController(number: number): boolean {
  return number >= FIRST_SOUND_CONTROLLER && number <= LAST_SOUND_CONTROLLER;
}
