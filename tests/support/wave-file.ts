export const riffChunk = (id: string, body: Buffer, size = body.length) => {
  const header = Buffer.from(`${id}....`)
  header.writeUInt32LE(size, 4)
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)])
}

/** A WAV file, written field by field. `data` is its samples in hex. */
export function waveBytes({
  codec = 1,
  channels = 1,
  bits = 16,
  extensible = false,
  data,
  size = undefined,
  before = [],
  after = [],
}) {
  const format = Buffer.alloc(extensible ? 40 : 16)
  format.writeUInt16LE(extensible ? 0xfffe : codec, 0)
  format.writeUInt16LE(channels, 2)
  format.writeUInt32LE(8000, 4)
  format.writeUInt32LE(1000 * channels * bits, 8)
  format.writeUInt16LE((channels * bits) / 8, 12)
  format.writeUInt16LE(bits, 14)
  if (extensible) format.write(`1600${bits.toString(16)}00000000000${codec}00000000001000800000aa00389b71`, 16, 'hex')
  const samples = riffChunk('data', Buffer.from(data.replaceAll(' ', ''), 'hex'), size)
  return riffChunk(
    'RIFF',
    Buffer.concat([Buffer.from('WAVE'), riffChunk('fmt ', format), ...before, samples, ...after]),
  )
}
