import { expect, it } from 'vitest'
import { decode } from '../../support/decode'

const datagrams = (texts: string[], link = { wholeLines: true }, device = 'text') =>
  decode(
    device,
    texts.map((bytes, at) => ({ bytes, time: at / 100 })),
    {},
    link,
  )

it.each([
  [['myValue:1234', 'myValue:12.34e+2|', 'myValue:5|g', 'myValue:6\n'], { myValue: [1234, 1234, 5, 6] }],
  [['v:1627551892437:1|np', 'v:1627551892447.25:2|g', 'v:1627551892457:3;1627551892467:4'], { v: [1, 2, 3, 4] }],
  [['a:1\nb:2', 'a:3\nb:4', 'a:5\nb:6'], { a: [1, 3, 5], b: [2, 4, 6] }],
  [['path:12.3:45.67|xy'], { path: [45.67], 'path x': [12.3] }],
  [['a:1,b:2', 'a:3,b:4'], { a: [1, 3], b: [2, 4] }],
  [['>a:1', '>a:2'], { a: [1, 2] }],
  [['7', '512', '513', '514'], { ch1: [7, 512, 513, 514] }],
])('reads the datagrams %j', (texts, expected) => {
  const { values, problems } = datagrams(texts)
  expect({ values, problems }).toEqual({ values: expected, problems: [] })
})

it('keeps Teleplot’s times and units', () => {
  const { times, session } = datagrams(['ecg:5000:1§mV', 'ecg:5004:2§mV', 'ecg:5008:3§mV|g'])
  expect(times.ecg[2] - times.ecg[0]).toBeCloseTo(0.008, 6)
  expect(session.channels[0].unit).toBe('mV')
})

it('lists Teleplot’s logs, text and shapes, and plots none of their numbers', () => {
  const texts = ['>:Hello 5', '>1627551892437:42', 'state:3|t', 'state:1627551892437:Off|t,np', '3D|cube:W:1.2:R::0.2:']
  const { values, events } = datagrams(texts)
  expect(values).toEqual({})
  expect(events.map(({ summary }) => summary)).toEqual(texts)
})

it.each(['cuff', 'ppg-monitor'])('%s reads datagrams too', (device) => {
  expect(datagrams(['p:1', 'p:2', 'p:3'], undefined, device).values).toEqual({ p: [1, 2, 3] })
})

it('warns of a bridge that cuts lines, and joins them when told to', () => {
  const cut = ['510\r\n511\r\n51', '2\r\n513\r\n']
  expect(datagrams(cut).warnings.join()).toContain('wholeLines=false')
  expect(datagrams(cut, { wholeLines: false }).values).toEqual({ ch1: [510, 511, 512, 513] })
})
