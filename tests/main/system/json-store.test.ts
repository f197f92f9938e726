import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { JsonStore } from '@main/system/json-store'
import { notices } from '@shared/api/jobs'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { openWorkbench } from '../../support/workbench'
import { tempFolder } from '../../support/clean-up'
import { fixturePath } from '../../support/data'

const record = z.object({ gain: z.number() })
const schema = z.object({
  version: z.literal(1),
  options: z.object({ limit: z.number().default(3), unit: z.string().default('mmHg') }),
  list: z.array(record),
  map: z.record(z.string(), record),
})
const INITIAL = { version: 1 as const, options: { limit: 3, unit: 'mmHg' }, list: [], map: {} }
const [A, B, C, D] = [{ gain: 11 }, { gain: 22 }, { gain: 33 }, { gain: 44 }]
const WHOLE = { version: 1, options: { limit: 5, unit: 'kPa' }, list: [A, B], map: { c: C, d: D } }
const TEXT = JSON.stringify(WHOLE, null, 2)

function open(text: string | Buffer | null, folder = tempFolder()) {
  const path = join(folder, 'a.json')
  if (text !== null) writeFileSync(path, text)
  const warnings: string[] = []
  const store = new JsonStore(path, schema, INITIAL, (message) => warnings.push(message))
  return { folder, store, warning: warnings.join() }
}

describe('a stored document', () => {
  it.each([
    [TEXT.replace('11', '"x"'), { list: [B] }, /list no. 1 \(gain: /],
    [TEXT.replace('11', '1,1'), { list: [B] }, /list no. 1 \(it is damaged\)/],
    [TEXT.replace('44', 'NaN').replaceAll('\n', '\r\n'), { map: { c: C } }, /map "d"/],
    [TEXT.slice(0, TEXT.indexOf('44')), { map: { c: C } }, /map "the rest"/],
    [TEXT.slice(0, TEXT.indexOf('22')), { list: [A], map: {} }, /list no. 2/],
    [TEXT.replace('5', 'null'), { options: { limit: 3, unit: 'kPa' } }, /options "limit"/],
    [JSON.stringify({ ...WHOLE, options: 7 }), { options: INITIAL.options }, /options \(/],
  ])('loses only its bad record (%#), which outlasts restarts and saves', (text, left, cause) => {
    const { folder, store, warning } = open(text)
    expect(store.value).toEqual({ ...WHOLE, ...left })
    expect(warning).toMatch(cause)
    open(null, folder).store.save(store.value)
    expect(readdirSync(folder)).toEqual(['a.json', 'a.json.damaged'])
    expect(readFileSync(join(folder, 'a.json.damaged'), 'utf8')).toBe(text)
    expect(open(null, folder)).toMatchObject({ warning: '', store: { value: store.value } })
  })

  it.each([
    Buffer.from(`\uFEFF${TEXT}`, 'utf16le'),
    Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(),
    TEXT.replace(/\n}$/, ',\n}'),
    TEXT.replace('}\n  ]', '},\n  ]').replace('44', '44,'),
  ])('is read whole in UTF-16, or with trailing commas (%#)', (text) => {
    expect(open(text)).toMatchObject({ warning: '', store: { value: WHOLE } })
  })

  it('keeps a comma within a text', () => {
    expect(open(TEXT.replace('kPa', '\\",]')).store.value.options.unit).toBe('",]')
  })

  it.each([`${TEXT}\n// mine`, TEXT.slice(0, -1)])('names no record where none is lost (%#)', (text) => {
    const { store, warning } = open(text)
    expect([store.value, warning]).toEqual([WHOLE, expect.not.stringMatching(/no\. \d|"the rest"/)])
  })

  it.each([TEXT.replace('"version": 1', '"version": 2'), '[]', ''])(
    'is set aside whole if it is of another kind (%#)',
    (text) => {
      const { folder, store, warning } = open(text)
      expect([store.value, warning]).toEqual([INITIAL, expect.stringMatching(/defaults are in use/)])
      expect(readFileSync(join(folder, 'a.json.damaged'), 'utf8')).toBe(text)
    },
  )

  it.each([
    ['pressure/v1/calibrations.json', 'calibrations'],
    ['pressure/v1/oscillometry.json', 'results'],
    ['alarms-v1.json', 'alarms'],
    ['glucose-references-v1.json', 'references'],
    ['settings-v1.json', 'devices'],
  ])('%s opens in the workbench without its bad record', (fixture, part) => {
    const document = JSON.parse(readFileSync(fixturePath(fixture), 'utf8'))
    const records = document[part]
    records[Array.isArray(records) ? records.length : 'bad'] = { id: 7 }
    const folder = tempFolder()
    writeFileSync(join(folder, basename(fixture).replace('-v1', '')), JSON.stringify(document))
    expect(
      openWorkbench(folder)
        .latest(notices)
        .map(({ message }) => message),
    ).toEqual([expect.stringMatching(new RegExp(`could not be read: ${part} [^;]*The rest is in use`))])
  })
})
