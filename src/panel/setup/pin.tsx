/** The PIN, which another host gives once before it may change the set-up. */

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { askForPin, pinWanted, post } from '../link/api.js';
import { useCell } from '../link/cell.js';
import { usePolled } from '../link/polled.js';
import { Confirm } from '../ui/confirm.js';
import { Check, OneLine, Problem, useTask } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';

interface AccessView {
  unlocked: boolean;
  local: boolean;
  guards: 'set-up' | 'all';
}

function PinForm({ onUnlocked }: { onUnlocked?: () => void }): VNode {
  const [pin, setPin] = useState('');
  return (
    <>
      <OneLine
        label="PIN"
        placeholder="6 digits"
        inputMode="numeric"
        value={pin}
        onText={setPin}
        button="Unlock"
        submit={() => post('unlock', { pin }).then(onUnlocked)}
      />
      <p class="help">
        On the pedal itself, <code>sallen status</code> shows the PIN, and so does the Set-up page. This
        browser asks only once.
      </p>
    </>
  );
}

/** It goes away if the PIN has been given in another tab meanwhile. */
function AskingSheet({ answer }: { answer: (given: boolean) => void }): VNode {
  const [access] = usePolled<AccessView>('access', false);
  useEffect(() => {
    if (access?.unlocked) answer(true);
  }, [access]);
  return (
    <Sheet title="Enter the PIN" guarded onClose={() => answer(false)}>
      <PinForm onUnlocked={() => answer(true)} />
    </Sheet>
  );
}

/** Opens over whatever needed the PIN, which then goes on. */
export function PinSheet(): VNode | undefined {
  const answer = useCell(pinWanted);
  return answer && <AskingSheet answer={answer} />;
}

/** All that a stranger sees of a pedal that guards everything. The link notices when it is let in. */
export function LockedOut(): VNode {
  return (
    <section id="locked" class="card" aria-label="Enter the PIN">
      <h1>sallen</h1>
      <p>This pedal is locked. Enter its PIN.</p>
      <PinForm />
    </section>
  );
}

/** Only the pedal's own host is told the PIN. */
function OwnPin(): VNode | undefined {
  const [answer, setAnswer] = usePolled<{ pin: string }>('pin', false);
  const renew = (): Promise<void> => post<{ pin: string }>('pin/renew').then(setAnswer).then(closeSheet);
  const askToRenew = (): void =>
    openSheet(
      <Confirm title="Change the PIN?" button="Change it" proceed={renew}>
        Every phone must then enter the new one.
      </Confirm>,
    );
  return (
    answer && (
      <div class="one-line">
        <output id="pin">{answer.pin}</output>
        <button onClick={askToRenew}>Change</button>
      </div>
    )
  );
}

export function PinCard(): VNode {
  const task = useTask();
  const [access, setAccess] = usePolled<AccessView>('access', useCell(pinWanted) !== undefined || task.busy);
  const guard = (all: boolean): void =>
    task.run(() => post<AccessView>('access/guard', { guards: all ? 'all' : 'set-up' }).then(setAccess));
  // The open connection would go on playing a pedal that guards everything.
  const lock = (): Promise<void> => post('lock').then(() => location.reload());
  return (
    <section class="card" aria-label="PIN">
      <h2>PIN</h2>
      <p class="help">A phone needs the PIN once, for set-up, backups and whatever else could end a show.</p>
      {access?.local && <OwnPin />}
      {access && !access.local && (
        <div class="one-line">
          <p>This browser is {access.unlocked ? 'unlocked' : 'locked'}.</p>
          {access.unlocked ? (
            <button onClick={() => task.run(lock)}>
              <Icon name="lock" /> Lock
            </button>
          ) : (
            <button onClick={() => void askForPin()}>Unlock</button>
          )}
        </div>
      )}
      {access && (
        <Check checked={access.guards === 'all'} onCheck={guard}>
          Ask for it before playing, too. OSC stays open.
        </Check>
      )}
      <Problem text={task.error} />
    </section>
  );
}
