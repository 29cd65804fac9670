import type { ReportData } from '../data.js';
import { Connection, type BuildState, type Failure } from './connection.js';
import type { Shell } from './shell.js';

const ACTIVITIES = { checking: 'Checking', generating: 'Generating', proving: 'Proving', done: 'Loading' };

/** Keeps the page on the daemon's latest build, and marked as stale whenever it shows any other. */
export function goLive(shell: Shell): Connection {
  let latest: BuildState | undefined;

  const load = async (state: BuildState): Promise<void> => {
    try {
      const data = await connection.request<ReportData>('report');
      if (latest !== state) return;
      shell.show(data);
      shell.setStatus('Live', false);
    } catch (failure) {
      if (latest === state) shell.setStatus(describeFailure(failure as Failure), true);
    }
  };

  const connection = new Connection({
    onChange(state) {
      latest = state;
      shell.setStatus(describe(state), true);
      if (state.phase === 'done') void load(state);
    },
    onClose() {
      latest = undefined;
      shell.setStatus('Out of date: the daemon has stopped', true);
    },
  });
  return connection;
}

function describe({ phase, progress, error }: BuildState): string {
  if (phase === 'failed') return describeFailure(error!);
  return `${ACTIVITIES[phase]}…${phase === 'proving' && progress ? ` ${progress.done} of ${progress.total}` : ''}`;
}

function describeFailure({ message, hint }: Failure): string {
  return `Failed: ${message}${hint ? `; ${hint}` : ''}`;
}
