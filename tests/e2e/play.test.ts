import { expect, it } from 'vitest'
import { fixturePath } from '../support/data'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium', 'socat'], 'sending a recording from the window', () => {
  it('names a wrong port, then sends the bytes', async () => {
    const [port, window] = await Promise.all([openPty(), openWindow({ file: fixturePath('text-v1.mcap') })])
    await window.tab('Send to a port')
    await window.type('Port', `${port.path}-gone`)
    await window.button('Send').click()
    await window.sees(/tty-gone/)
    await window.type('Port', port.path)
    await window.button('Send').click()
    await window.sees(/^\s*Sent .* at \d+ baud/)
    await window.screenshot('play')
    await expect.poll(() => port.received().toString()).toMatch(/\d\r?\n/)
  })
})
