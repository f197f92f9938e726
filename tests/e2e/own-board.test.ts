import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { later, tempFile, tempFolder } from '../support/clean-up'
import { readAll } from '../support/decode'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const STRUCT = `#define SAMPLES 4
typedef struct __attribute__((packed)) {
  uint16_t magic;
  uint8_t sequence;
  int16_t ecg[SAMPLES]; // 2.5 uV each
  uint16_t temp;
  uint16_t crc;
} packet_t;`

const bump = (phase: number, at: number, width: number) => Math.exp(-(((phase - at) / width) ** 2))
const beat = (phase: number) =>
  400 * bump(phase, 0.3, 0.02) - 90 * bump(phase, 0.34, 0.02) + 110 * bump(phase, 0.6, 0.07)
const sampleAt = (index: number) => Math.round(beat((index % 160) / 160) - 30 + 12 * Math.sin(index / 9))

/** The firmware's side, written out by hand: 50 frames a second, with a Modbus CRC that leaves out the sync. */
function frameAt(count: number) {
  const frame = Buffer.alloc(15)
  frame.set([0xb7, 0x4e, count % 256])
  for (let at = 0; at < 4; at++) frame.writeInt16LE(sampleAt(4 * count + at), 3 + 2 * at)
  frame.writeUInt16LE(3650 + Math.round(60 * Math.sin(count / 25)), 11)
  let crc = 0xffff
  for (const byte of frame.subarray(2, 13)) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1
  }
  frame.writeUInt16LE(crc, 13)
  return frame
}

describeWith(['chromium', 'socat'], 'a board of your own', () => {
  it('goes from unknown bytes to a scaled, recorded trace through the editor', async () => {
    const cwd = tempFolder()
    const pty = await openPty(join(cwd, 'ttyUSB0'))
    const { page, button, choose, type, sees, folder, screenshot } = await openWindow({ cwd })
    await button('Connect').click()
    await type('Port', 'ttyUSB0')
    await choose('Device', 'Text lines')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect', exact: true }).click()
    await sees('live')
    let sent = 0
    const started = performance.now()
    const timer = setInterval(() => {
      while (sent < (performance.now() - started) / 20) void pty.write(frameAt(sent++))
    }, 10)
    later(() => clearInterval(timer))

    await button('Describe its frames…').click()
    await sees('not described yet')
    await screenshot('own-board-bytes')
    await button('Propose from the bytes').click()
    await sees(/frames of 15 bytes, beginning with b7 4e/)
    await sees(/A crc16-modbus from byte 2 on fits/)
    await sees(/every check passes/)
    await screenshot('own-board-proposed')
    // A busy computer delivers late, so the measured rate is not relied on.
    await type('Frames/s', 50)

    await button('Paste a C struct…').click()
    await type('C source', STRUCT)
    await sees('It fits bytes 0 to 14 of the frame')
    await screenshot('own-board-struct')
    await button('Take these fields').click()
    const field = (name: string, label: string) =>
      page.getByRole('group', { name, exact: true }).getByLabel(label, { exact: true })
    await field('Value ecg', 'Scale').fill('0')
    await page.getByRole('group', { name: 'Value ecg' }).getByText('must not be 0').waitFor()
    await sees('last good draft')
    await screenshot('own-board-fault')
    await field('Value ecg', 'Scale').fill('2.5/1000')
    await field('Value ecg', 'Unit').fill('mV')
    await field('Value temp', 'Scale').fill('0.01')
    await field('Value temp', 'Unit').fill('°C')
    await field('Check', 'Kind').selectOption('crc16-arc')
    await sees(/^holds 0x\w{4}, not 0x\w{4}$/)
    await screenshot('own-board-check')
    await button('Undo').click()

    await page.reload()
    await button('Boards').click()
    await choose('Start from', 'OpenBCI Cyton')
    await sees('Discard your edits?')
    await button('Cancel').click()
    await type('Board name', 'ECG/patch')
    await button('Save').click()
    await sees(/cannot be a board/)
    await type('Board name', 'ECG patch')
    await button('Save').click()
    await sees(/^Saved$/)
    expect(await page.getByText(/cannot be a board/).count()).toBe(0)
    await field('Value temp', 'More').click()
    await sees(/every check passes/)
    await screenshot('own-board')
    await button('Use').click()
    await page.getByLabel('Show ecg').waitFor()
    await button('Record').click()
    await button(/^Stop 0:0[1-9]/).click()
    await button('Record').waitFor()

    const name = readdirSync(join(folder, 'recordings')).find((one) => one.endsWith('.mcap'))
    const { session, values } = await readAll(join(folder, 'recordings', name))
    expect(session.channels.map(({ name, unit }) => `${name} ${unit}`)).toEqual(['ecg mV', 'temp °C'])
    expect(values.ecg.length).toBeGreaterThan(100)
    const all = Array.from({ length: 4 * sent }, (_, index) => sampleAt(index) * 0.0025)
    expect(all.join()).toContain(values.ecg.join())
    expect(Math.abs(values.temp[0] - 36.5)).toBeLessThan(0.61)
    expect(JSON.parse(readFileSync(join(folder, 'boards', 'ECG patch.json'), 'utf8'))).toMatchObject({
      baudRate: 115200,
    })
  })

  it('is described by hand from a capture that would not open, then exported and imported', async () => {
    const bytes = Buffer.concat(Array.from({ length: 300 }, (_, count) => frameAt(count).subarray(count === 5 ? 4 : 0)))
    const { page, button, tab, choose, type, sees, open, saved, pick, screenshot } = await openWindow()
    await open(tempFile('capture.bin', bytes))
    await button('Describe its frames…').click()
    for (const kind of ['Constant', 'Counter', 'Check', 'Repeat', 'Value']) await choose('Add a field', kind)
    const field = (name: string, label: string) =>
      page.getByRole('group', { name, exact: true }).getByLabel(label, { exact: true })
    await field('Constant', 'Bytes').fill('b7 4e')
    await field('Repeat', 'Times').fill('4')
    await field('Check', 'Kind').selectOption('crc16-modbus')
    await field('Check', 'From byte').fill('2')
    await sees('299 frames, every check passes, 11 bytes skipped')
    await sees('frameRate: is needed')
    await page.getByText('No frame begins there.').click()
    await screenshot('own-board-file')
    await type('Frames/s', 50)

    const exported = await saved(() => button('Export JSON…').click())
    await tab('JSON')
    await screenshot('own-board-json')
    await type('Description as JSON', '{\n"format": }')
    await sees('It is not valid JSON')
    await pick([exported], () => button('Import…').click())
    await button('Discard them').click()
    await button('Use').click()
    await page.getByLabel('Show ch2').waitFor()
    await button('Edit its description…').click()
    await sees('299 frames, every check passes')
    await screenshot('own-board-reopened')
  })
})
