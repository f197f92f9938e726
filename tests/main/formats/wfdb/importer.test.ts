import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFolder } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'
import { markersOf } from '../support'

function open(header: string, files: Record<string, string>, name = 'r.hea') {
  const folder = tempFolder()
  writeFileSync(join(folder, 'r.hea'), header)
  for (const [file, hex] of Object.entries(files))
    writeFileSync(join(folder, file), Buffer.from(hex.replaceAll(' ', ''), 'hex'))
  return readAll(join(folder, name))
}

describe('the WFDB importer', () => {
  it.each([
    [8, '01 fd 05', [1, -2, 3]],
    [16, '0100 feff 0080', [1, -2, NaN]],
    [24, '010000 feffff 000080', [1, -2, NaN]],
    [32, '01000000 feffffff 00000080', [1, -2, NaN]],
    [61, '0001 fffe 8000', [1, -2, NaN]],
    [80, '81 7e 00', [1, -2, NaN]],
    [160, '0180 fe7f 0000', [1, -2, NaN]],
    [212, '01f0fe 0008', [1, -2, NaN]],
    [310, '0200 fc87', [1, -2, NaN]],
    [311, '01f8 0f20', [1, -2, NaN]],
  ])('reads format %i, with its code for a lost sample', async (format, hex, expected) => {
    expect((await open(`r 1 100 3\nr.dat ${format} 1`, { 'r.dat': hex })).values).toEqual({ ch1: expected })
  })

  it('applies gain, baseline, samples a frame, skew, offset and start', async () => {
    const header =
      'r 2 10 2 21:05:09.5 02/03/2002\r\nr.dat 80x2+1 2(1)/uV 8 0 1 12 0 lead II\r\nr.dat 80:1+1 0 8 0 3 9 0\r\n# a note'
    const { session, values, warnings } = await open(header, { 'r.dat': 'ff 818283 848586' }, 'r.dat')
    expect(values).toEqual({ 'lead II': [0, 0.5, 1.5, 2], ch2: [0.03, NaN] })
    expect(session.channels.map(({ unit, sampleRate }) => [unit, sampleRate])).toEqual([
      ['uV', 20],
      ['mV', 10],
    ])
    expect([session.startedAtMs, session.note, warnings]).toEqual([
      new Date(2002, 2, 2, 21, 5, 9, 500).getTime(),
      'a note',
      [],
    ])
  })

  it('reads annotations, with long steps and texts', async () => {
    const { session } = await open('r 1 100 1\nr.dat 80', {
      'r.dat': '80',
      'r.atr': '0a04 00ec 0100 0000 0070 03fc 28414600 0114 0000',
    })
    expect(markersOf(session)).toEqual([
      [0.1, 'N', undefined],
      [655.46, '+ (AF', undefined],
      [655.47, 'V', undefined],
    ])
  })

  it('warns of a wrong checksum and of a file cut short', async () => {
    const header = 'r 1 100 2\nr.dat 80 1 8 0 1 3 0 a'
    expect((await open(header, { 'r.dat': '8183' })).warnings).toEqual([expect.stringMatching(/checksum of a/)])
    expect((await open(header, { 'r.dat': '81' })).session.complete).toBe(false)
  })

  it.each([
    ['r 1\n../r.dat 16', /outside its own folder/],
    ['r 1\n..\\r.dat 16', /outside its own folder/],
    ['r 1\nother.dat 16', /other.dat, which is missing/],
    ['r 1\nr.dat 516', /FLAC/],
    ['r/2 1 360\na 5\nb 5', /multi-segment/],
    ['r 2\nr.dat 16', /announces 2 signals/],
    ['hello world', /not a WFDB header/],
  ])('refuses %j by its cause', (header, message) => expect(open(header, { 'r.dat': '0000' })).rejects.toThrow(message))
})
