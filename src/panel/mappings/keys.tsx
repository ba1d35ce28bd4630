/** Footswitches that the computer sees as keyboards. sallen reads only those that the player has chosen. */

import type { VNode } from 'preact';
import type { KeyDevice, KeysView } from '../../control/pedal/keys-status.js';
import { get, post } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { usePolled } from '../link/polled.js';
import { Confirm } from '../ui/confirm.js';
import { Problem, useTask } from '../ui/form.js';
import { Icon, IconButton } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { word } from '../ui/trouble.js';
import { LearnSheet } from './learn.js';

function PickSheet({ first }: { first: KeysView }): VNode {
  const task = useTask();
  const [{ devices } = first] = usePolled('keys', task.busy, first);
  const pick = async (name: string): Promise<void> => {
    const after = await post<KeysView>('keys/pick', { name });
    const isOpen = after.devices.some((device) => device.name === name && device.open);
    // The page says why it is not.
    if (isOpen) openSheet(<LearnSheet target="bypass" />);
    else closeSheet();
  };
  const offered = devices.filter(({ chosen }) => chosen === null);
  return (
    <Sheet title="Pick the footswitch">
      <p class="help">Not sure which one it is? Unplug it, and see which name goes away.</p>
      <div class="options">
        {offered.map(({ name, looksLikeKeyboard }) => (
          <button key={name} class="entry" disabled={task.busy} onClick={() => task.run(() => pick(name))}>
            <b>{name}</b> <small>{looksLikeKeyboard && 'If you type on this one, do not pick it'}</small>
          </button>
        ))}
      </div>
      {offered.length === 0 && <p class="empty">No other device was found. Plug it in, or pair it.</p>}
      <Problem text={task.error} />
    </Sheet>
  );
}

function askToDrop(name: string): void {
  openSheet(
    <Confirm
      title={`Remove ${name}?`}
      button="Remove"
      proceed={() => post('keys/drop', { name }).then(closeSheet)}
    >
      sallen stops reading it, and forgets what it has learned from it.
    </Confirm>,
  );
}

function Chosen({ device: { name, connected, chosen, open, trouble } }: { device: KeyDevice }): VNode {
  const state = open ? 'Ready' : connected ? 'Cannot be read' : 'Not connected';
  return (
    <li>
      <div class="row">
        <div class="entry">
          <b>{name}</b>{' '}
          <small>{chosen === 'config' ? `${state} · from the configuration file` : state}</small>
        </div>
        {chosen === 'picked' && (
          <IconButton icon="delete" label={`Remove ${name}`} onClick={() => askToDrop(name)} />
        )}
      </div>
      <Problem text={trouble && word(trouble)} />
    </li>
  );
}

export function KeysCard(): VNode {
  const { devices, troubles } = useStatus(({ keys }) => keys);
  const task = useTask();
  const offer = async (): Promise<void> => openSheet(<PickSheet first={await get<KeysView>('keys')} />);
  return (
    <section class="card" aria-label="Footswitches without MIDI">
      <h2>Footswitches without MIDI</h2>
      <p class="help">
        Many USB footswitches and Bluetooth page turners act as keyboards. sallen reads only the ones that you
        pick.
      </p>
      {devices.length > 0 && (
        <ul>
          {devices.map((device) => (
            <Chosen key={device.name} device={device} />
          ))}
        </ul>
      )}
      {troubles
        .map(word)
        .filter((text) => !devices.some(({ trouble }) => trouble && word(trouble) === text))
        .map((text) => (
          <Problem key={text} text={text} />
        ))}
      <button onClick={() => task.run(offer)}>
        <Icon name="add" /> Pick a footswitch
      </button>
      <Problem text={task.error} />
    </section>
  );
}
