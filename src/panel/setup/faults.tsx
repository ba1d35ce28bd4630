import type { VNode } from 'preact';
import type { Fault, FaultReport } from '../../control/pedal/faults-status.js';
import { get } from '../link/api.js';
import { download, today } from '../ui/files.js';
import { Problem, useTask } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { openSheet, Sheet } from '../ui/sheet.js';

/** The log's advice is for a terminal. The file keeps it. */
function withoutCommands(message: string): string {
  const [first, ...others] = message.split('\n')[0].split(/(?<=\.) (?=[A-Z"`])/);
  return [first, ...others.filter((each) => !/--\w|["`](sallen|sudo|systemctl) /.test(each))].join(' ');
}

function when({ first, last, uptimeSeconds, count }: Fault): string {
  const date = new Date(first).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  const until = new Date(last).toLocaleTimeString([], { timeStyle: 'short' });
  const minutes = Math.round(uptimeSeconds / 60);
  const uptime = minutes < 120 ? `${minutes} min` : `${Math.round(minutes / 60)} h`;
  return `${date} · ${uptime} after switching on${count > 1 ? ` · ${count} times, until ${until}` : ''}`;
}

async function show(): Promise<void> {
  const report = await get<FaultReport>('faults');
  openSheet(
    <Sheet title="Faults">
      <button onClick={() => download(`sallen-faults-${today()}.json`, report)}>
        <Icon name="download" /> Save as a file
      </button>
      <p class="help">
        {report.faults.length === 0
          ? 'Nothing has gone wrong.'
          : 'The latest first. A pedal that was started with no network may have the wrong date.'}
      </p>
      <ul class="faults">
        {report.faults.map((fault, index) => (
          <li key={index}>
            <p class="help">{when(fault)}</p>
            {withoutCommands(fault.message)}
          </li>
        ))}
      </ul>
    </Sheet>,
  );
}

export function FaultsButton(): VNode {
  const task = useTask();
  return (
    <>
      <button onClick={() => task.run(show)}>Show past faults</button>
      <Problem text={task.error} />
    </>
  );
}
