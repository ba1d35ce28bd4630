import type { VNode } from 'preact';
import { post } from '../link/api.js';
import { link, useStatus } from '../link/link.js';
import { MarkedMeters } from '../play/meters.js';
import { Advice } from '../play/notice.js';
import { TrimButton } from '../play/trim.js';
import { Confirm } from '../ui/confirm.js';
import { Icon } from '../ui/icon.js';
import { closeSheet, openSheet } from '../ui/sheet.js';
import { word } from '../ui/trouble.js';
import { AudioCard } from './audio.js';
import { BackupCard } from './backup.js';
import { BluetoothCard } from './bluetooth.js';
import { StreamFacts } from './facts.js';
import { FaultsButton } from './faults.js';
import { PinCard } from './pin.js';

function LevelsCard(): VNode {
  const advice = useStatus((status) => status.advice);
  return (
    <section class="card" aria-label="Levels">
      <h2>Levels</h2>
      <MarkedMeters side="input" />
      <MarkedMeters side="output" />
      <p class="help">
        Set the gain on the interface so that your hardest playing stays out of the red. Then:
      </p>
      <TrimButton />
      {advice.map((hint) => (
        <Advice key={hint.text} hint={hint} />
      ))}
    </section>
  );
}

async function switchOff(): Promise<void> {
  await post('shutdown');
  closeSheet();
  link.expectSilence();
}

function PowerCard(): VNode {
  const { allowed, trouble } = useStatus(({ shutdown }) => shutdown);
  const ask = (): void =>
    openSheet(
      <Confirm title="Switch the pedal off?" button="Switch off" proceed={switchOff}>
        The sound stops. To start again, unplug the power and plug it back in.
      </Confirm>,
    );
  return (
    <section class="card" aria-label="Power">
      <h2>Power</h2>
      <button class="risky" disabled={!allowed} onClick={ask}>
        <Icon name="power" /> Switch off
      </button>
      {trouble && <p class="help">{word(trouble)}</p>}
    </section>
  );
}

export function SetupPage(): VNode {
  return (
    <div class="cards">
      <div>
        <AudioCard />
        <LevelsCard />
      </div>
      <div>
        <section class="card" aria-label="Status">
          <h2>Status</h2>
          <StreamFacts />
          <FaultsButton />
        </section>
        <BluetoothCard />
        <BackupCard />
        <PinCard />
        <PowerCard />
      </div>
    </div>
  );
}
