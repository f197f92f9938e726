import { soundBlocked, soundMissed, wake } from '../../../state/sound'

const SECONDS = 0.12
const LOUDNESS = 0.2
// Rising, and so unlike an alarm. The end of a procedure has two more notes.
const NOTES = { point: [660, 990], done: [660, 830, 990, 1320] }

/** Tells the engineer, whose eyes are on the gauge, to pump on. */
export function chime(kind: keyof typeof NOTES): void {
  const audio = wake()
  soundMissed.value = soundBlocked.value
  // It would wait, and sound at some later moment at which no point was taken.
  if (soundBlocked.value) return
  NOTES[kind].forEach((frequency, at) => {
    const start = audio.currentTime + at * SECONDS
    const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)]
    volume.gain.setValueAtTime(LOUDNESS, start).linearRampToValueAtTime(0, start + SECONDS)
    tone.connect(volume).connect(audio.destination)
    tone.start(start)
    tone.stop(start + SECONDS)
  })
}
