import { expect, it } from 'vitest'
import { plugInDongle } from '../../../support/ble/dongle'
import { openRadio, useBuiltBleProcess } from '../../../support/ble/radio'
import { HM_10, NORDIC_UART, SerialPeripheral, TWO_STREAMS } from '../../../support/ble/serial-peripheral'
import { board, present } from '../../../support/boards'
import { linkStates, longestStep, recordOver } from '../../../support/live-link'
import { describeWith } from '../../../support/suites'
import { sleep } from '../../../support/wait'

async function overNoble(peripheral) {
  useBuiltBleProcess((await openRadio(peripheral)).env)
  return {}
}

describeWith(['socat'], 'serial over BLE', () => {
  it.each([
    ['noble', NORDIC_UART, overNoble, [253, 47]],
    ['a BLED112', HM_10, plugInDongle, Array(15).fill(20)],
  ])('%s: reads lines cut anywhere, cuts writes to the MTU and reconnects', async (_name, service, reach, sizes) => {
    const peripheral = new SerialPeripheral([service])
    const link = await recordOver('text', 'ble', { ...(await reach(peripheral)), target: 'patch' }, { rate: 100 })
    peripheral.send('ecg:101\necg:102\necg:103\necg:10', [5])
    const command = '0123456789'.repeat(30)
    await link.send(command)
    await expect.poll(() => peripheral.written.map(({ bytes }) => bytes).join('')).toBe(command)
    expect(peripheral.written.map(({ bytes }) => bytes.length)).toEqual(sizes)
    // RSSI is measured each second, and -55 would end up in the open line.
    await sleep(1100)
    peripheral.send('4\n')
    await link.received(32)

    peripheral.hangUp()
    await link.reaches('lost')
    await link.reaches('open')
    peripheral.send('ecg:105\necg:106\necg:107\n')
    await link.received(56)
    const replay = await link.replay()
    expect(present(replay.values)).toEqual({ ecg: [101, 102, 103, 104, 105, 106, 107] })
    expect(longestStep(replay.times.ecg.slice(3, 5))).toBeGreaterThan(0.4)
    expect(linkStates(replay).join()).toContain('open,lost,open')
    expect(link.bytesReceived()).toBe(56)
  })

  it('lists the candidates, takes the user’s choice, and keeps notifications apart', async () => {
    const peripheral = new SerialPeripheral([TWO_STREAMS])
    const options = { ...(await plugInDongle(peripheral)), target: 'Patch' }
    const description = board([{ name: 'level', type: 'u16' }], { framing: 'packet', byteOrder: 'big' })
    await expect(recordOver('board', 'ble', options, { description })).rejects.toThrow(/notify=UUID: fff1, fff3\./)

    const link = await recordOver('board', 'ble', { ...options, notify: '0xFFF3' }, { description })
    peripheral.send([0, 1, 9, 0, 2, 0, 3], [2, 1, 2, 2])
    await link.received(7)
    expect(peripheral.subscribed).toBe('fff3')
    await expect(link.send('x')).rejects.toThrow(/write=UUID: fff2, fff4\./)
    expect(present((await link.replay()).values)).toEqual({ level: [1, 2, 3] })
  })
})
