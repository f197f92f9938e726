import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { startWebHost } from '@main/hosts/web/web-host'
import { decodeMessage, encodeMessage } from '@shared/api/wire-codec'
import { openWorkbench } from '../../support/workbench'
import { later, tempFile } from '../../support/clean-up'

async function serve() {
  const workbench = openWorkbench()
  const host = await startWebHost(workbench.bench)
  later(() => host.close())
  const { port, searchParams, hostname } = new URL(host.url)
  const token = searchParams.get('token')

  async function ask(path: string, { body = '', ...options } = {}) {
    const [response] = await once(
      request({ hostname, port, path, ...options })
        .on('error', () => {})
        .end(body),
      'response',
    )
    return `${response.statusCode} ${Buffer.concat(await response.toArray())}`
  }
  async function connect(offered = token, options = {}) {
    const socket = new WebSocket(`ws://${hostname}:${port}/api?token=${offered}`, options)
    const messages = []
    socket.on('message', (data) => messages.push(decodeMessage(data)))
    await once(socket, 'open')
    return { socket, messages }
  }
  return { ...workbench, hostname, token, ask, connect }
}

it('answers on loopback, to the right token, Host and Origin only', async () => {
  const { ask, token, hostname } = await serve()
  expect(hostname).toBe('127.0.0.1')
  expect(await ask(`/upload?token=${token}`, { method: 'PUT', body: '1' })).toMatch(/^200/)
  for (const path of ['/', '/?token=wrong', '/index.html', '/download?path=x'])
    expect(await ask(path)).toMatch(/^403 Wrong token/)
  expect(await ask(`/?token=${token}`, { headers: { host: 'other.example' } })).toMatch(/^403 Wrong Host/)
  expect(await ask(`/?token=${token}`, { headers: { origin: 'http://other.example' } })).toMatch(/^403 Wrong Origin/)
})

it('guards the socket in the same way, and drops one that sends nonsense', async () => {
  const { connect, token } = await serve()
  await expect(connect('wrong')).rejects.toThrow(/403/)
  await expect(connect(token, { origin: 'http://other.example' })).rejects.toThrow(/403/)
  await expect(connect(token, { headers: { host: 'other.example' } })).rejects.toThrow(/403/)
  const { socket } = await connect()
  socket.send('nonsense')
  expect((await once(socket, 'close'))[0]).toBe(1007)
})

it('queues nothing for a window that has stopped listening, and then gives it the latest state', async () => {
  const { connect, simulate, clock } = await serve()
  const { socket, messages } = await connect()
  await simulate('text')
  await clock.advance(3)
  socket.send(encodeMessage('ack'))
  await expect.poll(() => messages.length).toBe(2)
  expect(messages[1].topics.session.end).toBeCloseTo(3, 0)
})

it('keeps uploads and downloads within its folder, and refuses an upload past the limit unread', async () => {
  const { ask, token, folder } = await serve()
  const path = (
    await ask(`/upload?token=${token}&batch=..&name=..%2F..%2Fx.txt`, { method: 'PUT', body: '1\n' })
  ).slice(4)
  expect([path, readFileSync(path, 'utf8')]).toEqual([`${folder}/imports/untitled/_.._x.txt`, '1\n'])
  expect(await ask(`/download?token=${token}&path=${path}`)).toBe('200 1\n')
  expect(await ask(`/download?token=${token}&path=${tempFile('outside.txt', '')}`)).toMatch(/^400 .* is outside/)
  expect(await ask('/assets/..%2f..%2fmain%2fcli.js')).toMatch(/^404/)
  expect(await ask(`/upload?token=${token}&name=big`, { method: 'PUT', headers: { 'content-length': 5e9 } })).toMatch(
    /^400 .*at most 4 GB/,
  )
})

it('gives an uploaded recording the notes of its earlier copy, and not those of a namesake', async () => {
  const { ask, token } = await serve()
  const upload = async (batch: string, body: string) =>
    `${(await ask(`/upload?token=${token}&batch=${batch}&name=a.mcap`, { method: 'PUT', body })).slice(4)}.notes.json`
  writeFileSync(await upload('first', 'one'), 'notes')
  expect(readFileSync(await upload('second', 'one'), 'utf8')).toBe('notes')
  expect(existsSync(await upload('third', 'two'))).toBe(false)
})

it('serves a data folder on the same port again, or on another if that is taken', async () => {
  const { bench } = openWorkbench()
  const first = await startWebHost(bench)
  await first.close()
  const [again, beside] = [await startWebHost(bench), await startWebHost(bench)]
  later(() => Promise.all([again.close(), beside.close()]))
  expect(new URL(again.url).port).toBe(new URL(first.url).port)
  expect(new URL(beside.url).port).not.toBe(new URL(first.url).port)
})
