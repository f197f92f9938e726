import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { type AddressInfo, createServer, type Socket } from 'node:net'
import { later } from './clean-up'
import { toBytes } from './decode'
import { until } from './wait'

/** A board behind a TCP port on loopback. */
export async function openTcpBoard(port = 0, host = '127.0.0.1') {
  const clients: Socket[] = []
  const received: Buffer[] = []
  const server = createServer({ noDelay: true }, (socket) => {
    clients.push(socket.on('error', () => {}).on('data', (bytes: Buffer) => received.push(bytes)))
  })
  await once(server.listen(port, host), 'listening')
  const close = () => {
    for (const client of clients) client.destroy()
    return new Promise((resolve) => server.close(resolve))
  }
  later(close)
  const bound = (server.address() as AddressInfo).port
  return {
    port: bound,
    target: `${host.includes(':') ? `[${host}]` : host}:${bound}`,
    clients,
    close,
    received: () => Buffer.concat(received),
    async send(bytes) {
      await until(() => clients.length > 0, 'a client')
      clients.at(-1).write(toBytes(bytes))
    },
  }
}

/** A socket on loopback that sends to a port of 127.0.0.1. */
export async function openUdpBoard(address = '127.0.0.1') {
  const socket = createSocket('udp4')
  const received: string[] = []
  socket.on('message', (bytes) => received.push(String(bytes)))
  await new Promise<void>((resolve) => socket.bind(0, address, resolve))
  let closing: Promise<void> | undefined
  const close = () => (closing ??= new Promise<void>((resolve) => socket.close(resolve)))
  later(close)
  const send = (port: number, bytes) => new Promise((done) => socket.send(toBytes(bytes), port, '127.0.0.1', done))
  return { port: socket.address().port, received, send, close }
}

export async function freeUdpPort() {
  const { port, close } = await openUdpBoard()
  await close()
  return port
}
