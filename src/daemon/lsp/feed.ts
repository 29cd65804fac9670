import type { Config } from '../../config/config.js';
import { openWorkspace } from '../../config/workspace.js';
import { applyChange } from '../changes.js';
import type { Client } from '../client.js';
import type { Snapshot } from '../protocol.js';
import { Session } from '../session.js';
import { Workbench } from '../workbench.js';

/** Where an editor's results come from: a daemon, or the same machinery in this process. */
export interface Feed {
  readonly isShared: boolean;
  /** Every snapshot that comes after this settles takes the buffer into account. */
  setBuffer(file: string, text: string | null): Promise<void>;
  close(): Promise<void>;
}

type Listener = (snapshot: Snapshot) => void;

export async function sharedFeed(client: Client, listener: Listener): Promise<Feed> {
  await client.subscribe(listener);
  return {
    isShared: true,
    setBuffer: (file, text) => client.request('buffer', { file, text }),
    close: async () => client.close(),
  };
}

export async function ownFeed(root: string, overrides: Config, listener: Listener): Promise<Feed> {
  const workbench = await Workbench.open(await openWorkspace(root, overrides), overrides);
  let snapshot: Snapshot | undefined;
  const session = new Session(workbench, {
    tell: (change) => listener((snapshot = applyChange(snapshot, change))),
    stopDaemon: () => undefined,
  });
  session.subscribe();
  return {
    isShared: false,
    setBuffer: async (file, text) => session.setBuffer(file, text),
    close: () => {
      session.close();
      return workbench.close();
    },
  };
}
