/** Keeps open the input devices that are chosen, and no others. */

import type { Log } from '../../base/log.js';
import { explain, plainly, type Trouble } from '../../base/trouble.js';
import type { Mapper } from '../mapping/mapper.js';
import { Footswitch } from './footswitch.js';
import { KeyReader, type InputCalls } from './reader.js';
import { openTrouble, type InputNode } from './sysfs.js';

/** udev gives a new node to the group "input" a moment after it appears. */
const QUIET_FAILURES = 2;

interface Open {
  node: InputNode;
  reader: KeyReader;
  footswitch: Footswitch;
}

export class Inputs {
  /** Both are by the node's id. */
  private readonly open = new Map<string, Open>();
  private readonly failures = new Map<string, { count: number; problem: Trouble }>();

  constructor(
    private readonly mapper: Mapper,
    private readonly calls: InputCalls,
    private readonly log: Log,
  ) {}

  isOpen({ id }: InputNode): boolean {
    return this.open.has(id);
  }

  problemOf({ id, name }: InputNode): Trouble | undefined {
    if (this.open.get(id)?.reader.isTaken)
      return plainly(`Another program has taken "${name}" for itself. Stop that one.`);
    return this.failures.get(id)?.problem;
  }

  /** Opens these, and closes the rest. One that fails is tried again at the next call. */
  keep(nodes: readonly InputNode[], grab = false): void {
    const ids = new Set(nodes.map(({ id }) => id));
    for (const id of this.open.keys()) if (!ids.has(id)) this.close(id);
    for (const id of this.failures.keys()) if (!ids.has(id)) this.failures.delete(id);
    for (const node of nodes) if (!this.isOpen(node)) this.attempt(node);
    for (const { reader } of this.open.values()) reader.grab(grab);
  }

  private attempt(node: InputNode): void {
    const { id, name, path } = node;
    try {
      const reader = new KeyReader(path, this.calls, {
        onKey: (event) => this.open.get(id)?.footswitch.play(event),
        onLoss: () => this.open.get(id)?.footswitch.letGo(),
        onEnd: () => this.close(id),
      });
      this.open.set(id, { node, reader, footswitch: this.footswitchFor(node) });
      this.failures.delete(id);
    } catch (error) {
      const count = (this.failures.get(id)?.count ?? 0) + 1;
      const problem = openTrouble(name, error);
      this.failures.set(id, { count, problem });
      if (count === QUIET_FAILURES + 1) this.log.warn(explain(problem));
    }
  }

  /** Nodes of one name in one USB socket are one device. Otherwise they are twins. */
  private footswitchFor({ name, usbSocket }: InputNode): Footswitch {
    const namesakes = [...this.open.values()].filter(({ node }) => node.name === name);
    const same = namesakes.find(({ node }) => usbSocket !== undefined && node.usbSocket === usbSocket);
    if (same) return same.footswitch;
    const taken = namesakes.map(({ footswitch }) => footswitch.origin);
    let origin = `key:${name}`;
    for (let number = 2; taken.includes(origin); number++) origin = `key:${name} #${number}`;
    this.log.info(`Reading the footswitch "${name}".`);
    return new Footswitch(this.mapper, origin, name, usbSocket);
  }

  private close(id: string): void {
    const open = this.open.get(id);
    if (!open) return;
    this.open.delete(id);
    open.reader.close();
    if ([...this.open.values()].some(({ footswitch }) => footswitch === open.footswitch)) return;
    open.footswitch.unplug();
    this.log.info(`No longer reading the footswitch "${open.node.name}".`);
  }
}
