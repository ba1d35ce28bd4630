import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { post } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { Check, Problem, useTask } from '../ui/form.js';
import { closeSheet, Sheet } from '../ui/sheet.js';
import { canBeHeld, isGuarded, NOTHING, TargetMenu, withLabels } from './targets.js';

interface LearnAnswer {
  description: string;
  understood?: string;
}

/** Closing it ends the listening. */
export function LearnSheet(props: { target: string }): VNode {
  const [target, setTarget] = useState(props.target);
  const [wantsHold, setWantsHold] = useState(false);
  const [add, setAdd] = useState(false);
  const [learned, setLearned] = useState<LearnAnswer>();
  const prompt = useStatus(({ learnPrompt }) => learnPrompt);
  const listening = useRef<AbortController | undefined>(undefined);
  const task = useTask();
  useEffect(() => () => listening.current?.abort(), []);

  const hold = isGuarded(target) || (wantsHold && canBeHeld(target));
  const listen = async (): Promise<void> => {
    const { signal } = (listening.current = new AbortController());
    const route = isGuarded(target) ? 'mappings/learn' : 'learn';
    setLearned(undefined);
    try {
      setLearned(await post<LearnAnswer>(route, { target, hold, add: add && !hold }, signal));
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  };
  return (
    <Sheet title="Learn a control" guarded={task.busy}>
      <TargetMenu
        label="What it should do"
        value={target}
        onChoose={setTarget}
        offers={(each) => each !== NOTHING}
        disabled={task.busy}
      />
      {!task.busy && canBeHeld(target) && !isGuarded(target) && (
        <Check checked={hold} onCheck={setWantsHold}>
          On a long press
        </Check>
      )}
      {!task.busy && !hold && (
        <Check checked={add} onCheck={setAdd}>
          Keep what the control does already
        </Check>
      )}
      {hold && <p class="help">A long press does this. A short press keeps its job.</p>}
      <div role="status">
        {task.busy && <p class="prompt listening">{prompt ?? 'Listening…'}</p>}
        {learned && (
          <p class="success">
            <b>{learned.understood ?? 'Learned.'}</b> {withLabels(learned.description)}
          </p>
        )}
      </div>
      <Problem text={task.error} />
      <div class="buttons">
        <button
          class={task.busy || learned ? undefined : 'primary'}
          onClick={() => (task.busy ? listening.current?.abort() : task.run(listen))}
        >
          {task.busy ? 'Cancel' : learned ? 'Listen again' : 'Listen'}
        </button>
        {learned && (
          <button class="primary" onClick={closeSheet}>
            Done
          </button>
        )}
      </div>
    </Sheet>
  );
}
