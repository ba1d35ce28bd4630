import type { VNode } from 'preact';
import { perform } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { withLabels } from '../mappings/targets.js';
import { IconButton } from '../ui/icon.js';
import { say, sayWhyNot } from '../ui/toast.js';

const WORDS = { undo: ['Undo', 'Undid'], redo: ['Redo', 'Redid'] };

/** It takes the step that it shows, or none. It then says which that was, since it may be out of sight. */
export function HistoryButton({ way }: { way: 'undo' | 'redo' }): VNode {
  const step = useStatus((status) => status[way]);
  const [verb, done] = WORDS[way];
  return (
    <IconButton
      id={way}
      icon={way}
      label={step ? `${verb} ${withLabels(step)}` : verb}
      disabled={step === null}
      onClick={() =>
        void perform(way, { expect: { [way]: step } }).then(
          () => say(`${done} ${withLabels(step ?? '')}.`),
          sayWhyNot,
        )
      }
    />
  );
}
