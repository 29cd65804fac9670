import { hash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { STATUS_CODES, createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { UserError, messageOf } from '../model/user-error.js';
import { LOOPBACK } from './state-file.js';

const MESSAGE_BYTES = 16 * 2 ** 20;
const GOING_AWAY = 1001;
/** How long a client has to answer the closing handshake. */
const FAREWELL_MS = 1000;

const HEADERS = {
  'cache-control': 'no-store',
  // The address holds the token.
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'content-security-policy': "frame-ancestors 'none'",
};

interface ServerOptions {
  /** 0 takes any free port. */
  readonly port: number;
  readonly token: string;
  readonly page: () => Promise<string>;
  readonly onSocket: (socket: WebSocket) => void;
}

interface Server {
  readonly port: number;
  close(): Promise<void>;
}

/** Serves the page and the WebSocket on loopback, at one address and behind the same checks. */
export async function startServer({ port, token, page, onSocket }: ServerOptions): Promise<Server> {
  // A turn of the event loop for each message keeps a flood from one client from holding up the others.
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MESSAGE_BYTES, allowSynchronousEvents: false });
  const http = createServer((request, response) => {
    const refusal = refusalOf(request, token);
    if (refusal) return respond(response, refusal);
    page().then(
      (html) => respond(response, 200, 'text/html', html),
      () => respond(response, 500),
    );
  });
  http.on('upgrade', (request, stream, head) => {
    const refusal = refusalOf(request, token);
    if (!refusal) return sockets.handleUpgrade(request, stream, head, onSocket);
    stream.on('error', () => undefined);
    stream.end(`HTTP/1.1 ${refusal} ${STATUS_CODES[refusal]}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
  });

  try {
    await once(http.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw new UserError(`cannot listen on port ${port}: ${messageOf(error)}`, 'without --port, a free one is taken');
  }
  return {
    port: (http.address() as AddressInfo).port,
    close: async () => {
      const closed = new Promise((resolve) => http.close(resolve));
      http.closeAllConnections();
      for (const socket of sockets.clients) socket.close(GOING_AWAY);
      const timer = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), FAREWELL_MS);
      await closed;
      clearTimeout(timer);
    },
  };
}

/** The HTTP status with which to refuse a request, if it is to be refused. */
function refusalOf({ method, url = '', headers, socket }: IncomingMessage, token: string): number | undefined {
  const { host = '', origin } = headers;
  // Another name is a site that has pointed its DNS at loopback; another origin is a site that the user has open.
  if (![LOOPBACK, 'localhost'].some((name) => host === `${name}:${socket.localPort}`)) return 403;
  if (origin !== undefined && origin !== `http://${host}`) return 403;
  const [path, query] = url.split('?');
  const given = new URLSearchParams(query).get('token') ?? '';
  if (!timingSafeEqual(hash('sha256', given, 'buffer'), hash('sha256', token, 'buffer'))) return 401;
  if (path !== '/') return 404;
  return method === 'GET' ? undefined : 405;
}

function respond(response: ServerResponse, status: number, type = 'text/plain', body = STATUS_CODES[status]): void {
  response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
}
