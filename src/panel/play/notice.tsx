/** Advice, with the button that follows it. Over the curve there is room for one piece: the most urgent. */

import type { VNode } from 'preact';
import type { Hint } from '../../control/pedal/audio-status.js';
import { perform, post } from '../link/api.js';
import { Cell, useCell } from '../link/cell.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { useTask } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import { Prose } from '../ui/prose.js';
import { sayWhyNot } from '../ui/toast.js';
import { word } from '../ui/trouble.js';
import { SweepPrompt } from './sweep.js';
import { TRIM_PROMPT } from './trim.js';

const LONG_CHARACTERS = 60;

/** A hint stays hidden only for as long as it holds, so that the next outage shows again. */
const hiddenHints = new Cell<string[]>([]);

link.status.subscribe(() => {
  const { hints, audio } = statusNow();
  const holding = hiddenHints.value.filter((text) => text === audio.reason || hints.includes(text));
  if (holding.length < hiddenHints.value.length) hiddenHints.value = holding;
});

function Sentence({ text }: { text: string }): VNode {
  return (
    <p class={text.length > LONG_CHARACTERS ? 'long' : undefined}>
      <Prose text={text} />
    </p>
  );
}

export function Advice({
  hint: { text, trouble, offer },
  onHide,
}: {
  hint: Hint;
  onHide?: () => void;
}): VNode {
  const task = useTask();
  const send = offer?.route === 'parameters' ? perform : post;
  return (
    <div class="advice">
      <Sentence text={offer?.text ?? (trouble ? word(trouble) : text)} />
      {offer && (
        <button
          class="primary"
          disabled={task.busy}
          onClick={() => task.run(() => send(offer.route, offer.fields).catch(sayWhyNot))}
        >
          {offer.button}
        </button>
      )}
      {onHide && <IconButton icon="close" label="Hide this hint" onClick={onHide} />}
    </div>
  );
}

function MostUrgent(): VNode | undefined {
  const hidden = useCell(hiddenHints);
  const mark = useStatus(({ sweepMark }) => sweepMark);
  const secondsLeft = useStatus(({ trimming }) => trimming?.secondsLeft);
  const silence = useStatus(({ audio }) => audio.reason);
  const why = useStatus(({ audio }) => audio.trouble && word(audio.trouble));
  const advice = useStatus((status) => status.advice);
  if (mark) return <SweepPrompt mark={mark} />;
  if (secondsLeft) return <Advice hint={{ text: `${TRIM_PROMPT}: ${secondsLeft}` }} />;
  const hide = (text: string) => () => (hiddenHints.value = [...hidden, text]);
  if (silence && why && !hidden.includes(silence)) {
    return (
      <div class="advice">
        <Sentence text={why} />
        <a class="button primary" href="#setup">
          Choose an interface
        </a>
        <IconButton icon="close" label="Hide this hint" onClick={hide(silence)} />
      </div>
    );
  }
  const hint = advice.find(({ text }) => !hidden.includes(text));
  return hint && <Advice key={hint.text} hint={hint} onHide={hide(hint.text)} />;
}

export function Notice(): VNode {
  return (
    <div id="hint" role="status">
      <MostUrgent />
    </div>
  );
}
