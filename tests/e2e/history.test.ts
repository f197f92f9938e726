import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { later } from '../support/clean-up'
import { readAll } from '../support/decode'
import { connectPort } from '../support/plot'
import { openPty } from '../support/pty'
import { openWindow } from '../support/window'

it('saves what was seen, asks before dropping the rest, and deletes a recording', async () => {
  const board = await openPty()
  const window = await openWindow()
  const { button, sees, tab, folder, screenshot } = window
  const library = () => readdirSync(join(folder, 'recordings')).map((name) => join(folder, 'recordings', name))
  await connectPort(window, board.path, 100)
  await button(/^Save last/).waitFor()
  let count = 0
  const timer = setInterval(() => void board.write(Array.from({ length: 5 }, () => `n:${count++}\n`).join('')), 50)
  later(() => clearInterval(timer))

  await button(/^Save last (?!0:0[0-6])/).waitFor()
  clearInterval(timer)
  await tab('Source')
  await button('Disconnect').click()
  await button('Clear the bench').click()
  await sees('is in no recording. Clearing the bench drops it.')
  await screenshot('history-question')
  await button('Cancel').click()

  await button(/^Remove \w/).click()
  await button('Save it').click()
  await sees('Nothing is connected.')
  const { n } = (await readAll(library()[0])).values
  expect(n.length).toBeGreaterThan(50)
  expect(n.filter((value, at) => value !== n[0] + at)).toEqual([])

  await button('Open it').click()
  await button('Play').waitFor()
  await button('Recordings').click()
  await button(/^Delete \d/).click()
  await screenshot('history-delete')
  await button('Delete it').click()
  await sees('No recordings yet')
  expect(library()).toEqual([])
})
