// The part of the daemon's protocol that the page needs; docs/protocol.md describes the whole.

export interface Failure {
  readonly message: string;
  readonly hint?: string;
}

export interface BuildState {
  readonly build: number;
  readonly phase: 'checking' | 'generating' | 'proving' | 'done' | 'failed';
  readonly progress?: { readonly done: number; readonly total: number };
  readonly error?: Failure;
}

type Message =
  | ({ readonly event: 'change' } & BuildState)
  | { readonly event: 'hello' }
  | { readonly event?: undefined; readonly id: number; readonly result?: unknown; readonly error?: Failure };

/** A report in a file holds its data, and has no daemon. */
export const IS_LIVE = document.getElementById('data') === null;

const CLOSED: Failure = { message: 'the daemon has stopped' };

export interface Listener {
  onChange(state: BuildState): void;
  onClose(): void;
}

/** A subscription to the daemon that served the page. The token is in the page's address. */
export class Connection {
  private readonly socket = new WebSocket(`ws://${location.host}/${location.search}`);
  private readonly waiting = new Map<number, (result: unknown, error?: Failure) => void>();
  private lastId = 0;

  constructor(listener: Listener) {
    this.socket.addEventListener('open', () => void this.request('subscribe').catch(() => undefined));
    this.socket.addEventListener('close', () => {
      listener.onClose();
      for (const settle of this.waiting.values()) settle(undefined, CLOSED);
    });
    this.socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
      const message = JSON.parse(data) as Message;
      if (message.event === 'change') listener.onChange(message);
      if (message.event !== undefined) return;
      this.waiting.get(message.id)?.(message.result, message.error);
      this.waiting.delete(message.id);
    });
  }

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  whenClosed(listener: () => void): void {
    this.socket.addEventListener('close', listener);
  }

  /** Rejects with a `Failure` if the daemon refuses. */
  request<Result>(method: string, params: object = {}): Promise<Result> {
    if (!this.isOpen) return Promise.reject(CLOSED);
    const id = ++this.lastId;
    this.socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (result, error) => (error ? reject(error) : resolve(result as Result)));
    });
  }
}
