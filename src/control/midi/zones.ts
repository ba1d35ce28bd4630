/** The two zones of MPE. Each has a manager channel, and member channels that carry one note each. */

export const [LOWER_MANAGER, UPPER_MANAGER] = [1, 16];
export const MAX_MEMBERS = 15;

export class Zones {
  private lower = 0;
  private upper = 0;

  /** As the MPE Configuration Message asks. The newer zone takes the channels that both would have. */
  configure(manager: number, members: number): void {
    const count = Math.min(members, MAX_MEMBERS);
    const rest = count === 0 ? MAX_MEMBERS : Math.max(0, MAX_MEMBERS - 1 - count);
    if (manager === LOWER_MANAGER) [this.lower, this.upper] = [count, Math.min(this.upper, rest)];
    else [this.upper, this.lower] = [count, Math.min(this.lower, rest)];
  }

  /** The manager of the channel's zone, which may be itself. Undefined outside both zones. */
  managerOf(channel: number): number | undefined {
    if (this.lower > 0 && channel <= LOWER_MANAGER + this.lower) return LOWER_MANAGER;
    return this.upper > 0 && channel >= UPPER_MANAGER - this.upper ? UPPER_MANAGER : undefined;
  }

  isMember(channel: number): boolean {
    return (this.managerOf(channel) ?? channel) !== channel;
  }
}
