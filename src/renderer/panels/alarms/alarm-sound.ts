import { wake } from '../../state/sound'

const PATTERN_SECONDS = 2.5
const BEEP_STARTS = [0, 0.22, 0.44]
const BEEP_SECONDS = 0.15
const PITCH_HZ = 880
const LOUDNESS = 0.3

let playing: AudioBufferSourceNode | undefined

function beeps(audio: AudioContext): AudioBufferSourceNode {
  const { sampleRate } = audio
  const buffer = audio.createBuffer(1, Math.round(PATTERN_SECONDS * sampleRate), sampleRate)
  const samples = buffer.getChannelData(0)
  const length = Math.round(BEEP_SECONDS * sampleRate)
  for (const start of BEEP_STARTS) {
    for (let at = 0; at < length; at++) {
      const envelope = LOUDNESS * Math.min(1, 4 * Math.sin((Math.PI * at) / length))
      samples[Math.round(start * sampleRate) + at] = envelope * Math.sin((2 * Math.PI * PITCH_HZ * at) / sampleRate)
    }
  }
  const source = new AudioBufferSourceNode(audio, { buffer })
  source.connect(audio.destination)
  return source
}

/** A looped buffer, since a hidden window's timers are slowed. */
export function setSounding(sounding: boolean): void {
  playing?.stop()
  playing = sounding ? beeps(wake()) : undefined
  if (!playing) return
  playing.loop = true
  playing.start()
}

export const testSound = (): void => beeps(wake()).start()
