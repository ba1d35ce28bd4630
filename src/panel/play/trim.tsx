import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { TrimResult } from '../../control/pedal/listening-status.js';
import { formatValue } from '../../dsp/parameters/scale.js';
import { PARAMETER } from '../../dsp/parameters/table.js';
import { post } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { Problem, useTask } from '../ui/form.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { signed } from '../ui/words.js';
import { MarkedMeters } from './meters.js';

export const TRIM_PROMPT = 'Play your hardest for five seconds';

/** It measures as soon as it opens. Closing it leaves the trim as it was. */
function TrimSheet(): VNode {
  const [attempt, setAttempt] = useState(1);
  const [result, setResult] = useState<TrimResult>();
  const secondsLeft = useStatus(({ trimming }) => trimming?.secondsLeft);
  const task = useTask();
  useEffect(() => {
    const measuring = new AbortController();
    setResult(undefined);
    task.run(() => post<TrimResult>('trim/measure', {}, measuring.signal).then(setResult));
    return () => measuring.abort();
  }, [attempt]);
  const isOver = result !== undefined || task.error !== undefined;
  return (
    <Sheet title="Measure trim">
      <div role="status" class="prompt">
        {!isOver && (
          <>
            {TRIM_PROMPT}
            <b>{secondsLeft ?? '…'}</b>
          </>
        )}
        {result && (
          <>
            Your loudest peak was {signed(Math.round(result.peakDb))} dB. Trim is set to
            <b>{formatValue(PARAMETER.trim, result.trim)}</b>
          </>
        )}
      </div>
      {result?.advice && <p class="note">{result.advice}</p>}
      <Problem text={task.error} />
      <MarkedMeters side="input" />
      {isOver && (
        <div class="buttons">
          <button onClick={() => setAttempt(attempt + 1)}>Measure again</button>
          <button class="primary" onClick={closeSheet}>
            Done
          </button>
        </div>
      )}
    </Sheet>
  );
}

export function TrimButton(): VNode {
  return (
    <button class="wide" onClick={() => openSheet(<TrimSheet />)}>
      Measure trim
    </button>
  );
}
