import type { Config } from '../../config/config.js';
import { DaemonLost, findDaemon, type Client } from '../client.js';
import { failureOf } from '../failure.js';
import type { Phase, Snapshot } from '../protocol.js';
import { ownFeed, sharedFeed, type Feed } from './feed.js';

/** A folder's results for one editor, with its unsaved buffers. They come from a daemon whenever there is one. */
export class LiveResults {
  /** Nothing while the latest edit is not yet reflected. */
  current: Snapshot | undefined;
  private feed: Feed | undefined;
  private readonly buffers = new Map<string, string>();
  /** The buffers that the feed has yet to be told of. */
  private readonly unsent = new Set<string>();
  private work = Promise.resolve();
  private isSending = false;
  private isClosed = false;
  private waiting: (() => void)[] = [];

  constructor(
    private readonly root: string,
    private readonly overrides: Config,
    private readonly onResults: (snapshot: Snapshot) => void,
  ) {
    this.reconnect();
  }

  /** `null` says that the file on disk is the one that counts. */
  setBuffer(file: string, text: string | null): void {
    if ((this.buffers.get(file) ?? null) === text) return;
    if (text === null) this.buffers.delete(file);
    else this.buffers.set(file, text);
    this.unsent.add(file);
    this.current = undefined;
    this.enqueue(() => (this.feed ? this.sendBuffers(this.feed) : this.connect()));
  }

  /** Turns to a daemon that has started since, or tries again after a failure. */
  reconnect(): void {
    this.enqueue(() => this.connect());
  }

  /** The current snapshot once it is in one of these phases; nothing if the build fails. */
  async reaching(...phases: Phase[]): Promise<Snapshot | undefined> {
    while (!this.isClosed && this.current?.phase !== 'failed') {
      if (this.current && phases.includes(this.current.phase)) return this.current;
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    return undefined;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.wake();
    await this.work;
    await this.feed?.close();
  }

  private enqueue(step: () => Promise<void>): void {
    this.work = this.work
      .then(() => (this.isClosed ? undefined : step()))
      .catch((error: unknown) => {
        // Losing the daemon leads to another feed.
        if (error instanceof DaemonLost) return;
        this.accept({ build: 0, phase: 'failed', error: failureOf(error), problems: [], components: [] });
      });
  }

  private async connect(): Promise<void> {
    if (this.feed?.isShared) return;
    const client = await findDaemon(this.root);
    // Should a buffer have been too much for the daemon, going straight back to it would never end.
    void client?.closed.then(() => this.enqueue(() => this.turnTo(undefined)));
    if (client || !this.feed) await this.turnTo(client);
  }

  private async turnTo(daemon: Client | undefined): Promise<void> {
    await this.feed?.close();
    this.feed = this.current = undefined;
    for (const file of this.buffers.keys()) this.unsent.add(file);
    const listener = (snapshot: Snapshot): void => {
      if (this.unsent.size === 0 && !this.isSending) this.accept(snapshot);
    };
    this.feed = await (daemon ? sharedFeed(daemon, listener) : ownFeed(this.root, this.overrides, listener));
    await this.sendBuffers(this.feed);
  }

  private async sendBuffers(feed: Feed): Promise<void> {
    const files = [...this.unsent];
    this.unsent.clear();
    this.isSending = true;
    try {
      await Promise.all(files.map((file) => feed.setBuffer(file, this.buffers.get(file) ?? null)));
    } finally {
      this.isSending = false;
    }
  }

  private accept(snapshot: Snapshot): void {
    this.current = snapshot;
    this.onResults(snapshot);
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
