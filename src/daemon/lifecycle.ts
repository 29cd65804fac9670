import { createActor, fromPromise, setup } from 'xstate';
import type { Phase } from './protocol.js';

/** A save is often several writes. This is long enough for most, and too short to notice. */
const SETTLE_MS = 8;

export type LifecycleEvent = 'edited' | 'checked' | 'proving' | 'closed';

interface LifecycleHooks {
  /** Its signal aborts when a newer edit makes the work stale. */
  build(signal: AbortSignal): Promise<void>;
  enter(phase: Phase): void;
}

/** Starts the cycle of builds, and gives the means to send it events. The first build is due at once. */
export function startLifecycle({ build, enter }: LifecycleHooks): (event: LifecycleEvent) => void {
  const machine = setup({
    types: { events: {} as { type: LifecycleEvent } },
    actors: { build: fromPromise(({ signal }) => build(signal)) },
  }).createMachine({
    initial: 'settling',
    on: { edited: '.settling', closed: '.closed' },
    states: {
      settling: { entry: () => enter('checking'), after: { [SETTLE_MS]: 'building' } },
      building: {
        invoke: { src: 'build', onDone: 'done', onError: 'failed' },
        initial: 'checking',
        states: {
          checking: { on: { checked: 'generating' } },
          generating: { entry: () => enter('generating'), on: { proving: 'proving' } },
          proving: { entry: () => enter('proving'), on: { proving: { actions: () => enter('proving') } } },
        },
      },
      done: { entry: () => enter('done') },
      failed: { entry: () => enter('failed') },
      closed: { type: 'final' },
    },
  });
  const actor = createActor(machine).start();
  return (type) => {
    if (actor.getSnapshot().status === 'active') actor.send({ type });
  };
}
