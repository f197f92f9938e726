import { ref } from 'vue'

/** A browser plays nothing until the user has clicked or typed in the page. */
export const soundBlocked = ref(false)
/** A sound that comes only once was not played for that reason. */
export const soundMissed = ref(false)
let context: AudioContext | undefined

/** The window's one audio context, started if the browser allows it. */
export function wake(): AudioContext {
  const audio = (context ??= new AudioContext())
  audio.onstatechange = () => (soundBlocked.value = audio.state !== 'running')
  soundBlocked.value = !navigator.userActivation.hasBeenActive && audio.state !== 'running'
  void audio.resume()
  return audio
}
