import { Fragment, type VNode } from 'preact';
import { useStatus } from '../link/link.js';
import { Problem } from '../ui/form.js';
import { word } from '../ui/trouble.js';
import { counted } from '../ui/words.js';

export function Facts({ rows }: { rows: Record<string, string> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(rows).map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function StreamFacts(): VNode {
  const { stream, trouble, load, xruns } = useStatus(({ audio }) => audio);
  if (!stream) return <Problem text={trouble && word(trouble)} />;
  return (
    <Facts
      rows={{
        Input: stream.inputDevice,
        Output: stream.outputDevice,
        Stream: `${stream.host}, ${stream.rate / 1000} kHz, ${stream.frames} frames`,
        Latency: `${stream.latencyMs.toFixed(1)} ms`,
        Load: `${(100 * load).toFixed(1)} %`,
        Dropouts: String(xruns),
      }}
    />
  );
}

/** In the header, where there is room for it. */
export function DeviceLine(): VNode {
  const { stream, xruns } = useStatus(({ audio }) => audio);
  const names = stream && [...new Set([stream.inputDevice, stream.outputDevice])].join(' → ');
  return (
    <a id="device" href="#setup" class={stream ? undefined : 'waiting'}>
      <b>{stream ? `${stream.host} · ${names}` : 'Waiting for audio'}</b>{' '}
      {stream && (
        <small>
          {stream.latencyMs.toFixed(1)} ms · {counted(xruns, 'dropout')}
        </small>
      )}
    </a>
  );
}
