import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { STUFFINGS } from '@shared/protocols/board/stuffing'
import { parseHex, toHex } from '@shared/util/bytes'
import { olimexCapture, present, thinkgearCapture } from '../../support/boards'
import { dataPath } from '../../support/data'
import { decode, split } from '../../support/decode'
import { describeWith } from '../../support/suites'

const vectors = (what: RegExp) => {
  const lines = readFileSync(dataPath('vectors', 'frames.jsonl'), 'utf8').trim().split('\n')
  const found = lines.map((line) => JSON.parse(line)).filter((vector) => what.test(vector.what))
  expect(found).not.toEqual([])
  return found.map((vector) => ({ ...vector, bytes: parseHex(vector.hex) }))
}

describeWith(['data'], 'other people’s bytes', () => {
  it.each(['nsr', 'svt'])('olimex %s: every whole frame, and no torn one', (name) => {
    const { bytes, expected } = olimexCapture(name)
    expect(present(decode('olimex', split(bytes, [20])).values)).toEqual(expected)
  })

  it('thinkgear: a headset’s raw values and status', () => {
    const { bytes, expected } = thinkgearCapture()
    expect(decode('thinkgear', split(bytes, [20])).values).toEqual(expected)
    const [raw, status] = vectors(/ThinkGear|BMD101/)
    const { values } = decode('thinkgear', [raw.bytes, status.bytes])
    expect(values).toEqual({ raw: raw.expect.raw, quality: [200], heart_rate: [186] })
  })

  it('cyton: three frames before a garbled tail, and one by itself', () => {
    for (const vector of vectors(/Cyton/)) {
      const frames = vector.expect.frames ?? [vector.expect]
      const { values, events } = decode('cyton', [vector.bytes])
      const counts = frames.map((_, at) =>
        [1, 2, 3, 4, 5, 6, 7, 8].map((number) => values[`ch${number}`][at] / 0.022351744),
      )
      expect(counts).toEqual(frames.map((frame) => frame.counts.map((count) => expect.closeTo(count, 0))))
      expect(events.reduce((total, { fields }) => total + fields.length, 0)).toBe(vector.expect.unframed_bytes ?? 0)
    }
  })

  it('the TI kit’s frame', () => {
    const [{ bytes, expect: wanted }] = vectors(/TI kit/)
    expect(decode('ads1292r-kit', [bytes]).values).toMatchObject({ ch1: wanted.ch1, ch2: wanted.ch2, heart_rate: [72] })
  })

  it('COBS and SLIP', () => {
    for (const vector of vectors(/COBS|SLIP/)) {
      const decoded = STUFFINGS[vector.what.slice(0, 4).toLowerCase()].decode(vector.bytes)
      expect(typeof decoded === 'string' ? undefined : toHex(decoded)).toBe(vector.expect.decoded)
    }
  })
})
