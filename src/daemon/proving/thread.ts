import { Piscina } from 'piscina';
import { UserError } from '../../model/user-error.js';
import type { SessionAnswer, SessionResult, SessionTask } from './worker.js';

/** Where one client's proof sessions run, so that a slow step holds up nobody else. It takes one task at a time. */
export class SessionThread {
  private piscina: Piscina<SessionTask, SessionAnswer> | undefined;
  private running: AbortController | undefined;
  private isClosed = false;

  async run(task: SessionTask): Promise<SessionResult> {
    if (this.isClosed) throw new UserError('the connection has closed');
    const { signal } = (this.running = new AbortController());
    try {
      const answer = await (this.piscina ??= start()).run(task, { signal });
      if ('refusal' in answer) throw new UserError(answer.refusal);
      return answer;
    } catch (error) {
      throw signal.aborted ? new UserError('it was stopped') : error;
    } finally {
      this.running = undefined;
    }
  }

  /** Z3 cannot be interrupted, so the thread is replaced. */
  interrupt(): void {
    this.running?.abort();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.piscina?.destroy();
  }
}

function start(): Piscina<SessionTask, SessionAnswer> {
  return new Piscina<SessionTask, SessionAnswer>({
    filename: import.meta.resolve('#dist/session-worker.js'),
    minThreads: 1,
    maxThreads: 1,
    idleTimeout: Infinity,
    execArgv: [],
    atomics: 'disabled',
    recordTiming: false,
  }).on('error', () => undefined);
}
