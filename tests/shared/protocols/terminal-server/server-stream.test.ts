import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ServerStream } from '@shared/protocols/terminal-server/server-stream'
import { parseHex, toHex } from '@shared/util/bytes'
import { split, splitSizes, toBytes } from '../../../support/decode'

const SER2NET_TELNET = parseHex('fffb03 fffb01 fffe01 fffd00')
const BANNERS = [
  '',
  'SEGGER J-Link V6.44 - Real time terminal output\r\nSEGGER J-Link ARM V10.1, SN=600111924\r\nProcess: JLinkExe\r\n',
  'SEGGER J-Link V8.68 - Real time terminal output\r\nProcess: JLinkGDBServerCLExe\r\n',
  '\r\nser2net port tcp,2000 device serialdev, /dev/ttyUSB0, 9600n81 [] (Debian GNU/Linux)\r\n\r\n',
]

function run(pieces: Uint8Array[], telnet: boolean | null = null) {
  const answers: string[] = []
  const stream = new ServerStream(telnet, (bytes) => answers.push(toHex(bytes)))
  const data = [...pieces.flatMap((piece) => [...stream.read(piece)]), ...stream.release()]
  return { data, answers, stream }
}

it('gives the board’s bytes and no others, however they are split', () => {
  const bytes = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(255, 250, 251, 240, 13, 0)), { maxLength: 80 })
  fc.assert(
    fc.property(bytes, fc.constantFrom(...BANNERS), fc.boolean(), splitSizes, (data, banner, isTelnet, sizes) => {
      const escaped = data.flatMap((byte) => (byte === 255 ? [255, 255] : byte))
      const wire = isTelnet
        ? [...SER2NET_TELNET, ...toBytes(banner), ...parseHex('fffa2c6bffff00fff0 fff1'), ...escaped]
        : [...toBytes(banner), ...data]
      expect(run(split(wire, sizes)).data).toEqual(data)
    }),
    { seed: 15, numRuns: 300 },
  )
})

it('asks for a binary line, answers each offer once, and doubles ff', () => {
  const { answers, stream } = run([SER2NET_TELNET, SER2NET_TELNET, parseHex('fffd2c')])
  expect(answers).toEqual(['fffd00', 'fffb00', 'fffd03', 'fffd01', 'fffc2c'])
  expect(toHex(stream.forServer(parseHex('01ff02')))).toBe('01ffff02')
})

it.each([
  ['negative samples', parseHex('fffb fffc fffb fffd'), null],
  ['a constant 24-bit value', parseHex('fffb01 fffb01 fffb01'), null],
  ['negotiations with telnet off', SER2NET_TELNET, false],
  ['a banner that never ends', toBytes(`SEGGER J-Link ${'1\n'.repeat(400)}`), null],
])('leaves %s alone', (_name, bytes, telnet) => {
  expect(run([bytes], telnet)).toMatchObject({ data: [...bytes], answers: [] })
})
