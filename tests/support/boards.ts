import { readFileSync } from 'node:fs'
import { parseHex } from '@shared/util/bytes'
import { dataPath } from './data'
import { decode, type Piece } from './decode'

export const board = (fields: unknown[], more = {}) => ({
  format: 'vitalbench-board',
  version: 1,
  frameRate: 100,
  ...more,
  fields,
})

export const decodeBoard = (description, pieces: Piece[], link = {}) =>
  decode('board', pieces, JSON.parse(JSON.stringify({ description })), link)

/** A capture kept as hex, with comment lines. */
const hexFile = (path: string) => parseHex(readFileSync(path, 'utf8').replace(/^#.*$/gm, ''))

/** The values that are no placeholders. */
export const present = (values: Record<string, number[]>) =>
  Object.fromEntries(Object.entries(values).map(([name, all]) => [name, all.filter((value) => !Number.isNaN(value))]))

export function olimexCapture(name: string) {
  const lines = readFileSync(dataPath('vectors', `olimex-${name}.expected.csv`), 'utf8')
    .trim()
    .split('\n')
  const rows = lines.slice(2).map((line) => line.split(',').map(Number))
  const expected = Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((number) => [`ch${number}`, rows.map((row) => row[number + 1])]),
  )
  return { bytes: hexFile(dataPath('vectors', `olimex-${name}.hex`)), expected }
}

export function thinkgearCapture() {
  const { raw, status } = JSON.parse(readFileSync(dataPath('vectors', 'thinkgear.expected.json'), 'utf8'))
  const bands = 'delta theta low_alpha high_alpha low_beta high_beta low_gamma mid_gamma'.split(' ')
  const expected = {
    raw,
    quality: status.map((packet) => packet.poor_signal),
    ...Object.fromEntries(bands.map((band, at) => [band, status.map((packet) => packet.bands[at])])),
    attention: status.map((packet) => packet.attention),
    meditation: status.map((packet) => packet.meditation),
  }
  return { bytes: hexFile(dataPath('vectors', 'thinkgear.hex')), expected }
}
