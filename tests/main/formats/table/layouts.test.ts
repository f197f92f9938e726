import { describe, expect, it } from 'vitest'
import { lines, openText, range, wave } from '../support'

const ecg = range(40, (at) => wave(at) / 8)
const table = (header: string, row: (time: string, value: number) => string) =>
  header + lines(40, (at) => row((at / 250).toFixed(3), ecg[at]))
const commas = (text: string) => text.replaceAll('.', ',')
const plain = table('time,ecg\n', (time, value) => `${time},${value}`)

describe('a table as people save it', () => {
  it.each([
    ['plain', plain],
    ['with Windows line ends and a mark', `\ufeff${plain.replaceAll('\n', '\r\n')}`],
    ['with old Mac line ends and no last one', plain.trim().replaceAll('\n', '\r')],
    ['as Excel’s Unicode text', Buffer.from(`\ufeff${plain.replaceAll(',', '\t')}`, 'utf16le')],
    ['with semicolons and decimal commas', commas(plain.replaceAll(',', ';'))],
    ['with tabs and decimal commas', commas(plain.replaceAll(',', '\t'))],
    ['with quoted decimal commas', table('time,ecg\n', (time, value) => commas(`"${time}","${value}"`))],
    ['padded with spaces', table('  time [s]   ecg\n', (time, value) => `  ${time}   ${value} `)],
    ['under a title, with bare separators below', `Report 7,\n,\n${plain},\n,\n`],
    ['under a PuTTY header', `=~=~=~=~=~=~= PuTTY log 2024.03.05 14:00:00 =~=~=~=~=~=~=\n${plain}`],
    ['with the names in a comment', `# Made on 2024-01-01\n# ${plain}`],
    ['with a message after the names', plain.replace('\n', '\n# Sensor ready\n')],
    ['with a row of units', table('time,ecg\ns,-\n', (time, value) => `${time},${value}`)],
    ['with the time last', table('ecg,Time (s)\n', (time, value) => `${value},${time}`)],
    ['with a pandas index', table(',t,ecg\n', (time, value) => `${Math.round(Number(time) * 250)},${time},${value}`)],
    [
      'with exponents',
      table('time,ecg\n', (time, value) => `${Number(time).toExponential()},+${value.toExponential()}`),
    ],
    ['with units in the cells', table('time,ecg\n', (time, value) => `${time} s,${value}mV`)],
    ['with an empty column', table('time,ecg,remarks\n', (time, value) => `${time},${value},`)],
  ])('opens %s', async (_, content) => {
    const { values, rate, warnings } = await openText(content)
    expect({ values, rate, warnings }).toEqual({ values: { ecg }, rate: 250, warnings: [] })
  })

  it('opens with notes that hold separators and line ends, and names their column', async () => {
    const { values, warnings } = await openText(
      table('time,note,ecg\n', (time, value) => `${time},"a,""b""\nc",${value}`),
    )
    expect([values, warnings]).toEqual([{ ecg }, [expect.stringMatching(/column 2 "note", with 40 cells/)]])
  })

  it('takes names and units from a Windows code page, or from the one that the user names', async () => {
    const bytes = Buffer.from(plain.replace('ecg', '\xdd\xca\xc3 [\xb5V]'), 'latin1')
    expect((await openText(bytes)).units).toEqual(['µV'])
    expect(Object.keys((await openText(bytes, { format: { encoding: 'windows-1251' } })).values)).toEqual(['ЭКГ'])
  })

  it('keeps empty, missing and unreadable cells as lost samples, and names the unreadable', async () => {
    const { values, warnings } = await openText('a,b\n5,\nn/a,2\n,\n#DIV/0!,-\nx7,−4\n!\n2,1\n')
    expect(values).toEqual({ a: [5, NaN, NaN, NaN, NaN, NaN, 2], b: [NaN, 2, NaN, NaN, -4, NaN, 1] })
    expect(warnings[0]).toMatch(/1 line could not be read.*Line 6/)
  })

  it('leaves out a row of totals and a repeated header, and says so', async () => {
    const { values, problems } = await openText(`${plain}time,ecg\nTotal,99\n`)
    expect(values).toEqual({ ecg })
    expect(problems).toEqual([expect.stringMatching(/Line 42/), expect.stringMatching(/Line 43.*totals/)])
  })

  it('says when a comma could mark thousands or a fraction, and takes a correction', async () => {
    const text = 'a;b\n1,250;7\n3,500;2\n1,125;4\n'
    const guessed = await openText(text)
    expect([guessed.values.a[0], guessed.warnings[0]]).toEqual([1.25, expect.stringMatching(/decimal=point/)])
    expect((await openText(text, { format: { decimal: 'point' } })).values.a).toEqual([1250, 3500, 1125])
  })

  it('says when a point could mark thousands', async () => {
    expect((await openText('a;b\n118.545;7\n118.600;2\n118.125;4\n')).warnings[0]).toMatch(/decimal=comma/)
  })

  it('takes no title for the name of a single column', async () => {
    expect((await openText('Bench report\n\n5\n9\n7\n6\n')).values).toEqual({ ch1: [5, 9, 7, 6] })
  })

  it('reads one column with decimal commas as one', async () => {
    expect((await openText('0,51\n0,05\n-0,2\n1\n')).values).toEqual({ ch1: [0.51, 0.05, -0.2, 1] })
  })

  it('keeps the first of a short list of numbers, whatever follows', async () => {
    expect((await openText('859\n1001\n1002\n')).values).toEqual({ ch1: [859, 1001, 1002] })
  })

  it('takes the rate from the lines above the table', async () => {
    const { values, rate } = await openText(
      `Name,Watch\nVersion,1.90\nSample Rate,512 hertz\n\n${lines(30, (at) => `${wave(at)}`)}`,
    )
    expect([rate, values.ch1]).toEqual([512, range(30, wave)])
  })

  it('reads OpenSignals text, and counts lost samples by its sequence number', async () => {
    const device = {
      'sampling rate': 100,
      column: ['nSeq', 'I1', 'A2'],
      label: ['A2'],
      sensor: ['ECG'],
      date: '2017-5-22',
      time: '19:39:1.5',
    }
    const rows = range(40, (at) => `${at % 16}\t0\t${wave(at)}\t\n`).filter((_, at) => at !== 15 && at !== 16)
    const text = `# OpenSignals Text File Format\n# ${JSON.stringify({ '20:16': device })}\n# EndOfHeader\n${rows.join('')}`
    const { session, values, rate } = await openText(text)
    expect(values.A2).toEqual(range(40, (at) => (at === 15 || at === 16 ? NaN : wave(at))))
    expect([rate, session.channels.map(({ role }) => role)]).toEqual([100, ['none', 'ecg']])
    expect(session.startedAtMs).toBe(new Date(2017, 4, 22, 19, 39, 1, 500).getTime())
  })

  it('warns of rows that belong to different signals', async () => {
    const { warnings } = await openText(`kind,value\n${lines(30, (at) => `${at % 2 ? 'ECG' : 'PPG'},${wave(at)}`)}`)
    expect(warnings[0]).toMatch(/different signals/)
  })

  it('reads a table of many pieces whole, with the right line numbers', async () => {
    const rows = range(70_000, (at) => `${wave(at)},${-at % 7}`)
    const { values, problems } = await openText(`a,b\r\n${rows.join('\r\n')}\r\noops\r\n`)
    expect(values.a).toEqual(range(70_000, wave))
    expect(problems).toEqual([expect.stringMatching(/^Line 70002/)])
  })

  it.each([
    ['an empty file', '', {}, /is empty/],
    ['names with no rows', 'time,ecg\n', {}, /no rows of numbers/],
    ['an unknown correction', plain, { colour: 'red' }, /colour/],
    ['an unknown time column', plain, { time: 'clock' }, /no column "clock"/],
    ['an unknown encoding', plain, { encoding: 'klingon' }, /not a known text encoding/],
    [
      'too many columns',
      range(3, (row) => range(600, (at) => (row ? wave(at) : `c${at}`))).join('\n'),
      {},
      /600 columns/,
    ],
    ['an endless line', plain.repeat(200) + '1'.repeat(1_400_000), {}, /longer than the limit/],
  ])('refuses %s by its cause', (_, content, format, message) =>
    expect(openText(content, { format })).rejects.toThrow(message),
  )
})

describe('a log from a serial monitor', () => {
  const two = (value: number) => String(value).padStart(2, '0')
  const clock = (at: number) => `10:15:${two(Math.floor(at / 100))}.${two(at % 100)}0`
  it.each([
    ['the Arduino monitor', lines(500, (at) => `${clock(at)} -> ecg:${wave(at)}`)],
    ['Tera Term', lines(500, (at) => `[2024-03-05 ${clock(at)}] ecg:${wave(at)}`)],
    ['an older Tera Term', lines(500, (at) => `[Tue Mar 05 ${clock(at)} 2024] ecg=${wave(at)}`)],
  ])('takes its times from %s', async (_, content) => {
    const { values, rate } = await openText(content)
    expect(values).toEqual({ ecg: range(500, wave) })
    expect(rate).toBeCloseTo(100, 0)
  })

  it('makes no channel of boot messages or of PuTTY’s header, in UTF-16 and for a named device too', async () => {
    const text = `\ufeff=~=~=~= PuTTY log 2024.03.05 14:00:00 =~=~=~=\r\nrst:0x1 (POWERON_RESET)\r\nSensor ready\r\n${lines(50, (at) => `${wave(at)}`)}`
    for (const options of [{}, { device: 'text' }]) {
      const { values, problems } = await openText(Buffer.from(text, 'utf16le'), options)
      expect([values, problems.length]).toEqual([{ ch1: range(50, wave) }, 2])
    }
  })
})
