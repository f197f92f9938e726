import { expect, it } from 'vitest'
import { openRadio } from '../support/ble/radio'
import { SerialPeripheral, TWO_STREAMS } from '../support/ble/serial-peripheral'
import { olimexFrames } from '../support/live-link'
import { freeUdpPort, openTcpBoard, openUdpBoard } from '../support/sockets'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium', 'socat'], 'links in the window', () => {
  it('connects over TCP, UDP and BLE serial, and remembers each', async () => {
    const peripheral = new SerialPeripheral([TWO_STREAMS])
    const [server, sender, port] = [await openTcpBoard(), await openUdpBoard(), await freeUdpPort()]
    const { page, button, choose, type, sees, screenshot } = await openWindow({
      env: (await openRadio(peripheral)).env,
    })
    const dialog = page.getByRole('dialog')
    const submit = () => dialog.getByRole('button', { name: 'Connect', exact: true }).click()
    const field = (label: string) => () => dialog.getByLabel(label, { exact: true }).inputValue()
    const begin = async (link: string) => {
      await dialog.waitFor({ state: 'detached' })
      await button('Connect').click()
      await choose('Through', link)
    }

    await begin('Bluetooth LE')
    await button('Scan').click()
    await page.getByRole('button', { name: /Patch.*dBm/ }).click()
    await dialog.getByText('Characteristics: automatic').click()
    await button('List them').click()
    await choose('Receive from', 'fff3')
    await choose('Send to', 'fff4')
    await screenshot('link-ble')
    await submit()
    peripheral.send('strain:1\nstrain:2\nstrain:3\nstrain:4\n')
    await sees('strain')
    expect(peripheral.subscribed).toBe('fff3')

    await begin('TCP')
    await type('Host and port', 'localhost')
    await dialog.getByText('Telnet and time-outs').click()
    await sees('Write it as HOST:PORT')
    await screenshot('link-tcp')
    await type('Host and port', server.target)
    await dialog.getByLabel('Device', { exact: true }).selectOption('olimex')
    await submit()
    await server.send(olimexFrames(256).bytes)
    await sees('ch6')

    await begin('UDP')
    await type('Listen on', port)
    await screenshot('link-udp')
    await submit()
    await dialog.waitFor({ state: 'detached' })
    await sender.send(port, 'pleth:1|g\npleth:2|g\npleth:3|g')
    await sees('pleth')

    await begin('Bluetooth LE')
    await expect.poll(field('Name or address')).toBe(peripheral.address)
    await expect.poll(field('Receive from')).toBe('fff3')
    await choose('Through', 'UDP')
    await expect.poll(field('Listen on')).toBe(String(port))
    await choose('Through', 'TCP')
    await expect.poll(field('Host and port')).toBe(server.target)
    await expect.poll(field('Device')).toBe('olimex')
  })
})
