import { readdirSync, readFileSync } from 'node:fs'
import type { StoredEvent } from '@shared/model/event'
import { hexByte } from '@shared/protocols/eeprom/chips'
import { plural } from '@shared/util/format'
import { cleanUp } from '../../tests/support/clean-up'
import { dataPath } from '../../tests/support/data'
import { readAll } from '../../tests/support/decode'
import { type Figure, report, requireData } from '../support/report'

const TITLE = 'sigrok captures against sigrok-cli’s I2C decoder, with no flags'
requireData(TITLE)

/** The transfers in the notation of the published decodes. */
function transfers(events: readonly StoredEvent[]): string[] {
  let text = ''
  for (const event of events) {
    if (event.type !== 'i2c') continue
    const { bytes = [], fields } = event
    const nacks = new Set(fields.nacks)
    const words = [...bytes].map((byte, at) => hexByte(byte).toUpperCase() + (nacks.has(at) ? '-' : '+'))
    text += `${text === '' || text.endsWith('\n') ? `${fields.sample} S` : ' Sr'} ${words.join(' ')}${fields.stop ? ' P\n' : ''}`
  }
  return text.trim().split('\n')
}

const figures: Figure[] = []
for (const name of readdirSync(dataPath('i2c')).filter((file) => file.endsWith('.sr'))) {
  const { events, problems } = await readAll(dataPath('i2c', name))
  const published = readFileSync(dataPath('i2c', name.replace(/sr$/, 'decoded.txt')), 'utf8')
  const expected = published.split('\n').filter((line) => /^\d/.test(line))
  const found = transfers(events)
  const agreeing = (part: RegExp): number =>
    expected.filter((line, at) => part.exec(line.trim())?.[0] === part.exec(found[at] ?? '')?.[0]).length
  const [same, sameStart] = [agreeing(/S.*/), agreeing(/\d+/)]
  const operations = events.filter(({ type }) => type === 'eeprom').length
  figures.push({
    name: name.slice(0, 52),
    value: `${same} of ${found.length} the same, ${sameStart} from the same sample; ${plural(operations, 'operation')}, ${plural(problems.length, 'problem')}`,
    baseline: plural(expected.length, 'transfer'),
    met: same === expected.length && same === found.length,
  })
  await cleanUp()
}
report(TITLE, figures)
