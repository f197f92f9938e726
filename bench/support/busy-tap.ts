import assert from 'node:assert/strict'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { concatBytes } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { command, event, response } from '../../tests/support/bgapi'
import { tempFolder } from '../../tests/support/clean-up'
import { cliJson, startProcess } from '../../tests/support/cli'
import { openPty } from '../../tests/support/pty'
import { cpuSecondsOf } from './served'

// With a start and a stop bit.
const BYTES_PER_SECOND = 100_000
const LUMP_MS = 4
const [WARM_SECONDS, SECONDS] = [3, 10]

/** Each lump fills both wires: writes one way, and their responses and notifications the other. */
function lumps(count: number) {
  const random = new Random(3)
  const value = (): string => Buffer.from(Array.from({ length: 20 }, () => random.below(256))).toString('hex')
  const sent = { tx: 0, rx: 0, frames: 0 }
  return Array.from({ length: count }, (_, lump) => {
    const due = ((lump + 1) * BYTES_PER_SECOND * LUMP_MS) / 1000
    const wires = { tx: [] as Uint8Array[], rx: [] as Uint8Array[] }
    function send({ direction, bytes }: ReturnType<typeof command>): void {
      wires[direction].push(bytes)
      sent[direction] += bytes.length
      sent.frames++
    }
    while (sent.tx < due) {
      send(command('attclient_write_command', { connection: 0, atthandle: 0x30, data: value() }))
      send(response('attclient_write_command', { connection: 0, result: 0 }))
    }
    while (sent.rx < due)
      send(event('attclient_attribute_value', { connection: 0, atthandle: 0x20, type: 1, value: value() }))
    return { tx: concatBytes(wires.tx), rx: concatBytes(wires.rx), frames: sent.frames }
  })
}

/** The share of a core that `record` takes on a tap of a full 1 Mbit/s line. No frame may be missing. */
export async function tapLoad(program: string): Promise<number> {
  const all = lumps(((WARM_SECONDS + SECONDS) * 1000) / LUMP_MS)
  const [rx, tx, path] = [await openPty(), await openPty(), join(tempFolder(), 'tap.mcap')]
  const link = ['--link', 'tap', '--port', rx.path, '--link-option', `otherPath=${tx.path}`, '--baud', '1000000']
  const record = startProcess(process.execPath, [program, 'record', '--device', 'bgapi', ...link, '--out', path])
  await record.printed(/Recording/)
  const start = performance.now()
  const now = () => ({ cpu: cpuSecondsOf(record.child.pid), seconds: performance.now() / 1000 })
  let warm = now()
  for (const [at, lump] of all.entries()) {
    const early = start + at * LUMP_MS - performance.now()
    if (early > 0) await setTimeout(early)
    if (at * LUMP_MS === WARM_SECONDS * 1000) warm = now()
    await Promise.all([tx.write(lump.tx), rx.write(lump.rx)])
  }
  const end = now()
  await setTimeout(1000)
  await record.stop()
  assert.ok((await cliJson('info', path)).events >= all[all.length - 1].frames, 'Frames are missing.')
  return (end.cpu - warm.cpu) / (end.seconds - warm.seconds)
}
