import { messageOf } from '../model/user-error.js';

/** A remote cache saves time or is not worth waiting for. */
const PATIENCE_MS = 4000;
const MAX_ARTIFACT_BYTES = 128 * 2 ** 20;

interface ArtifactServerOptions {
  readonly url: string;
  readonly team: string;
  readonly token: string;
}

/** A client of Turborepo's artifact API. Its errors say what went wrong, and never hold the token. */
export class ArtifactServer {
  constructor(private readonly options: ArtifactServerOptions) {}

  /** Empty if there is no such artifact. */
  get(name: string): Promise<Uint8Array> {
    return this.request(name, 'GET');
  }

  async put(name: string, body: Uint8Array): Promise<void> {
    await this.request(name, 'PUT', body);
  }

  private async request(name: string, method: string, body?: Uint8Array): Promise<Uint8Array> {
    const { url, team, token } = this.options;
    const address = `${url.replace(/\/+$/, '')}/v8/artifacts/${name}?${team.startsWith('team_') ? 'teamId' : 'slug'}=`;
    const headers = { authorization: `Bearer ${token}`, ...(body && { 'content-type': 'application/octet-stream' }) };
    const signal = AbortSignal.timeout(PATIENCE_MS);
    try {
      const response = await fetch(address + encodeURIComponent(team), { method, headers, body, signal });
      if (response.ok) return await boundedBody(response);
      await response.body?.cancel();
      if (response.status === 404 && !body) return new Uint8Array();
      throw new Error(`it answered ${response.status} ${response.statusText}`);
    } catch (error) {
      const cause = messageOf(error instanceof Error ? (error.cause ?? error) : error).replaceAll(token, '…');
      throw new Error(signal.aborted ? `it took more than ${PATIENCE_MS / 1000} s` : cause, { cause: error });
    }
  }
}

async function boundedBody(response: Response): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_ARTIFACT_BYTES) throw new Error('its answer is too large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
