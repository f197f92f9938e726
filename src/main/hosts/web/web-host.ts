import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { type WebSocket, WebSocketServer } from 'ws'
import { z } from 'zod'
import { decodeMessage, encodeMessage } from '@shared/api/wire-codec'
import { codeOf, UserError } from '@shared/util/errors'
import { explainError } from '../../system/file-errors'
import type { Workbench } from '../../workbench/workbench'
import { rendererFile } from '../renderer-files'
import { Guard, requestUrl } from './guard'
import { receiveUpload, sendDownload } from './transfers'

const MAX_MESSAGE_BYTES = 32 * 1024 * 1024
// Below the ports that systems hand out by themselves.
const USUAL_PORTS = { first: 20_000, count: 10_000 }

const clientMessage = z.union([z.object({ id: z.number(), command: z.string(), args: z.unknown() }), z.literal('ack')])

export interface WebHost {
  readonly url: string
  close(): Promise<void>
}

function serveSocket({ api }: Workbench, socket: WebSocket): void {
  const subscriber = api.subscribe((topics) => socket.send(encodeMessage({ topics })))
  const receive = async (data: Buffer): Promise<void> => {
    const message = clientMessage.parse(decodeMessage(data))
    if (message === 'ack') subscriber.acknowledge()
    else socket.send(encodeMessage({ id: message.id, reply: await api.call(message.command, message.args) }))
  }
  socket.on('message', (data: Buffer) => void receive(data).catch(() => socket.close(1007, 'Malformed message')))
  socket.on('error', () => socket.terminate())
  socket.on('close', () => api.unsubscribe(subscriber))
}

function sendText(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) return void response.destroy()
  response
    .writeHead(status, {
      'content-type': 'text/plain; charset=utf-8',
      'x-content-type-options': 'nosniff',
      connection: 'close',
    })
    .end(text)
}

async function route(
  workbench: Workbench,
  guard: Guard,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { pathname, searchParams } = requestUrl(request)
  const refusal = guard.refusal(request, !pathname.startsWith('/assets/') && pathname !== '/favicon.ico')
  if (refusal) return sendText(response, 403, refusal)
  if (pathname === '/upload' && request.method === 'PUT')
    return sendText(response, 200, await receiveUpload(workbench.folder, searchParams, request))
  if (request.method !== 'GET') return sendText(response, 405, 'Method not allowed.')
  if (pathname === '/download') return sendDownload(workbench.folder, searchParams, response)
  const file = await rendererFile(pathname)
  if (file) response.writeHead(200, file.headers).end(file.body)
  else sendText(response, 404, 'Not found.')
}

/** A browser keeps the theme, the last choice of device and a board's draft by port, so each data folder has its own. */
const usualPortOf = (folder: string): number =>
  USUAL_PORTS.first + (createHash('sha1').update(folder).digest().readUInt32BE() % USUAL_PORTS.count)

/** Serves the workbench to a browser, on loopback only. */
export async function startWebHost(workbench: Workbench, port?: number): Promise<WebHost> {
  const guard = new Guard()
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES })
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    route(workbench, guard, request, response).catch((error: unknown) => sendText(response, 400, explainError(error)))
  })
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy())
    if (guard.refusal(request, true)) stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
    else sockets.handleUpgrade(request, stream, head, (socket) => serveSocket(workbench, socket))
  })
  const listen = (on: number) => once(server.listen(on, '127.0.0.1'), 'listening')
  const listening =
    port === undefined ? listen(usualPortOf(workbench.folder.root)).catch(() => listen(0)) : listen(port)
  await listening.catch((error: unknown) => {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : explainError(error)
    throw new UserError(`Cannot serve on port ${port ?? 0}: ${cause}. Choose another with --http-port.`)
  })
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${guard.token}`,
    async close() {
      for (const socket of sockets.clients) socket.terminate()
      server.closeAllConnections()
      await new Promise((resolve) => server.close(resolve))
    },
  }
}
