import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { WebSocket } from 'ws'
import type { Command } from '@shared/api/contract'
import { decodeMessage, encodeMessage } from '@shared/api/wire-codec'
import type { z } from 'zod'
import { startProcess } from '../../tests/support/cli'

const CLOCK_TICKS_PER_SECOND = 100

/** User and system time of all of a process's threads, on Linux. */
export function cpuSecondsOf(pid: number | undefined): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')
  return (Number(fields[11]) + Number(fields[12])) / CLOCK_TICKS_PER_SECOND
}

export const peakMegabytesOf = (pid: number | undefined): number =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1000

/** `serve` of any release in a process of its own, called as its window would call it. */
export async function serve(program: string, dataFolder: string) {
  const host = startProcess(process.execPath, [program, 'serve', '--data-dir', dataFolder])
  await host.printed(/^http.*\n/)
  const url = new URL(host.output.stdout.trim())
  const socket = new WebSocket(`ws://${url.host}/api${url.search}`)
  socket.on('error', () => {})
  await once(socket, 'open')
  const waiting = new Map<number, (reply) => void>()
  socket.on('message', (data: Buffer) => {
    const { id, reply } = decodeMessage(data) as { id?: number; reply?: unknown }
    if (id === undefined) socket.send(encodeMessage('ack'))
    else waiting.get(id)?.(reply)
  })

  async function call<Args extends z.ZodType, Result>(command: Command<Args, Result>, args: z.input<Args>) {
    const id = waiting.size + 1
    socket.send(encodeMessage({ id, command: command.name, args }))
    const reply = await new Promise<{ ok: boolean; value: Result; message: string }>((done) => waiting.set(id, done))
    if (!reply.ok) throw new Error(reply.message)
    return reply.value
  }
  return { call, pid: host.child.pid, stop: () => host.stop('SIGKILL') }
}
