import type { VNode } from 'preact';
import type { BluetoothDevice, BluetoothView } from '../../control/pedal/bluetooth-status.js';
import { get, post } from '../link/api.js';
import { usePolled } from '../link/polled.js';
import { Confirm } from '../ui/confirm.js';
import { Problem, useTask } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import { openSheet, Sheet } from '../ui/sheet.js';

function show(first: BluetoothView): void {
  openSheet(<BluetoothSheet first={first} />);
}

function askToForget({ name, address }: BluetoothDevice): void {
  const forget = (): Promise<void> => post<BluetoothView>('bluetooth/forget', { address }).then(show);
  openSheet(
    <Confirm title={`Forget ${name}?`} button="Forget" proceed={forget}>
      It stops working until you pair it again. What sallen has learned from it stays.
    </Confirm>,
  );
}

function Paired({ device }: { device: BluetoothDevice }): VNode {
  const { name, kind, connected } = device;
  const next = `Connected. On Controls, ${kind === 'midi' ? 'learn its switches' : 'pick it as a footswitch'}`;
  return (
    <li>
      <div class="row">
        <div class="entry">
          <b>{name}</b> <small>{connected ? next : 'Asleep or out of reach. It comes back by itself'}</small>
        </div>
        <IconButton icon="delete" label={`Forget ${name}`} onClick={() => askToForget(device)} />
      </div>
    </li>
  );
}

function BluetoothSheet({ first }: { first: BluetoothView }): VNode {
  const task = useTask();
  const [{ problem, scanning, devices } = first, setView] = usePolled('bluetooth', task.busy, first);
  const ask = (verb: string, fields?: object): void =>
    task.run(() => post<BluetoothView>(`bluetooth/${verb}`, fields).then(setView));
  const [paired, found] = [true, false].map((is) => devices.filter((device) => device.paired === is));
  return (
    <Sheet title="Bluetooth footswitches">
      {paired.length > 0 && (
        <ul>
          {paired.map((device) => (
            <Paired key={device.address} device={device} />
          ))}
        </ul>
      )}
      <p class="help">To add one, switch it on, and disconnect it from your phone. Then search.</p>
      <div class="options">
        {found.map(({ name, address }) => (
          <button key={address} class="entry" disabled={task.busy} onClick={() => ask('pair', { address })}>
            <b>Pair {name}</b> <small>{address}</small>
          </button>
        ))}
      </div>
      <button class="primary" disabled={task.busy || scanning || !!problem} onClick={() => ask('scan')}>
        {task.busy ? 'One moment…' : scanning ? 'Searching…' : 'Search'}
      </button>
      <Problem text={problem ?? task.error} />
    </Sheet>
  );
}

export function BluetoothCard(): VNode {
  const task = useTask();
  return (
    <section class="card" aria-label="Bluetooth">
      <h2>Bluetooth</h2>
      <button onClick={() => task.run(() => get<BluetoothView>('bluetooth').then(show))}>
        Pair or forget a footswitch
      </button>
      <Problem text={task.error} />
    </section>
  );
}
