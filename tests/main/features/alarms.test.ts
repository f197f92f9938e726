import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { LimitWatch } from '@main/features/alarms/limit-watch'
import { acknowledgeAlarm, addAlarm, alarmsStatus, changeAlarm, muteAlarms, removeAlarm } from '@shared/api/alarms'
import { openText } from '@shared/api/files'
import { liveValues } from '@shared/api/live-values'
import { setChannelSetup, startRecording, stopRecording } from '@shared/api/session'
import { configureSimulator, injectFault } from '@shared/api/sources'
import { tempFolder } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { readAll } from '../../support/decode'
import { openMonitor } from '../../support/monitor'

const LIMITS = { low: 50, high: 100, allowance: 'none', hysteresis: 0, delaySeconds: 0 } as const

/** What is raised after each value, with one value a second. */
function watch(values: (number | null)[], limits = {}, error = 0) {
  const watcher = new LimitWatch()
  return values
    .map((value, second) => {
      watcher.update(second, value === null ? null : { value, error }, { ...LIMITS, ...limits })
      return watcher.raised ?? '-'
    })
    .join(' ')
}

describe('limits', () => {
  it('allow for the error in the direction that the user chooses', () => {
    const values = [94, 95, 100, 106, 107, 56, 55, 44, 43]
    expect(watch(values, { allowance: 'sure' }, 6)).toBe('- - - - high - - - low')
    expect(watch(values, { allowance: 'possible' }, 6)).toBe('- high high high high - low low low')
    expect(watch(values, { allowance: 'none' }, 6)).toBe('- - - high high - - low low')
  })

  it('keep an alarm that was sure until the value itself is back', () => {
    expect(watch([107, 104, 101, 100], { allowance: 'sure' }, 6)).toBe('high high high -')
  })

  it('end an alarm only once the value is back by the hysteresis', () => {
    expect(watch([101, 98, 97, 99, 49, 52, 53], { hysteresis: 3 })).toBe('high high - - low low -')
  })

  it('wait out the delay, and start it anew after a normal value', () => {
    expect(watch([101, 101, 90, 101, 101, 101, 90], { delaySeconds: 2 })).toBe('- - - - - high -')
  })

  it('raise an alarm for a value that flickers between lost and too high', () => {
    expect(watch([90, 101, null, 101, null, 101], { delaySeconds: 2 })).toBe('- - - high high high')
  })

  it('call a value lost at once, but give a first value half a minute to come', () => {
    expect(watch([90, null, 90])).toBe('- lost -')
    expect(watch(Array(31).fill(null))).toBe(`${'- '.repeat(30)}lost`)
  })
})

describe('alarms', () => {
  async function openAlarm() {
    const monitor = await openMonitor()
    const limits = { ...LIMITS, low: 35, high: 38 }
    const id = await monitor.call(addAlarm, { key: monitor.keyOf('Temperature'), limits })
    const status = () => monitor.latest(alarmsStatus)
    return { ...monitor, id, limits, status, episode: () => status().alarms[0].episode }
  }

  it('sound until acknowledged, come back after a mute, and are events in the recording', async () => {
    const { call, set, clock, status, episode } = await openAlarm()
    const path = await call(startRecording)
    await set({ temperature: 39.5 }, 2)
    expect([status().sounding, episode()?.message]).toEqual([
      true,
      expect.stringMatching(/^Temperature high: 38\.\d °C, limit 38 °C$/),
    ])
    await call(muteAlarms, { seconds: 2 })
    expect(status()).toMatchObject({ sounding: false, mutedSeconds: 2 })
    await clock.advance(2.1)
    expect(status().sounding).toBe(true)
    await call(acknowledgeAlarm)
    expect([status().sounding, episode()?.active]).toEqual([false, true])
    await set({ temperature: 37 }, 2)
    expect(episode()).toBeNull()
    await call(stopRecording)
    const events = (await readAll(path)).events.filter(({ type }) => type === 'alarm')
    expect(events.map(({ fields }) => fields?.state)).toEqual(['raised', 'muted', 'unmuted', 'acknowledged', 'cleared'])
    expect(events[0].fields).toMatchObject({ condition: 'high', label: 'Temperature', high: 38, error: 0.1 })
  })

  it('stay in view, silent, when they end unseen, and work while a file is shown', async () => {
    const { call, set, status, episode } = await openAlarm()
    await call(openText, { text: 'temp:36\n'.repeat(5) })
    await set({ temperature: 20 }, 2)
    await set({ temperature: 36 }, 2)
    expect([status().sounding, episode()]).toMatchObject([false, { condition: 'low', active: false }])
    await call(acknowledgeAlarm)
    expect(episode()).toBeNull()
  })

  it('report a lost link, but not a deliberate disconnect, and find the value on the next connection', async () => {
    const { call, bench, clock, sourceId, simulate, status, episode } = await openAlarm()
    await call(injectFault, { sourceId, fault: 'unplug' })
    await clock.advance(0.2)
    expect(episode()).toMatchObject({ condition: 'lost', message: 'Temperature: signal lost (link lost)' })
    await call(acknowledgeAlarm)
    await bench.live.source(sourceId).close()
    expect(status().alarms[0]).toMatchObject({ watch: 'absent', episode: null })
    await call(configureSimulator, { sourceId: await simulate('ppg-monitor'), controls: { temperature: 40 } })
    await clock.advance(2)
    expect(episode()?.condition).toBe('high')
  })

  it('are in a recording that starts during one, and end when turned off', async () => {
    const { call, set, id, status } = await openAlarm()
    await set({ temperature: 40 }, 2)
    const path = await call(startRecording)
    await call(changeAlarm, { id, enabled: false })
    expect(status()).toMatchObject({ sounding: false, alarms: [{ watch: 'off' }] })
    await call(stopRecording)
    expect((await readAll(path)).events.map(({ name }) => name)).toEqual(['alarm raised', 'alarm cleared'])
    await call(removeAlarm, { id })
    expect(status().alarms).toEqual([])
  })

  it('refuse limits that cross, and do not compare across units', async () => {
    const { call, id, limits, sourceId, episode } = await openAlarm()
    await expect(call(changeAlarm, { id, limits: { ...limits, low: 40 } })).rejects.toThrow('low limit must be below')
    await call(setChannelSetup, { channelId: `${sourceId}/temp`, setup: { unit: '°F', gain: 1.8, offset: 32 } })
    expect(episode()?.message).toContain('its unit has changed to °F')
  })

  it('work on the contact of a WiER, and on the samples that a text board loses', async () => {
    const { call, bench, clock, simulate, latest, keyOf, sourceId } = await openMonitor({ seconds: 0 })
    await simulate('wier', {}, { contactLost: true })
    await clock.advance(3)
    await call(addAlarm, { key: keyOf('Contact'), limits: { ...LIMITS, low: 1, high: null } })
    const { key } = latest(liveValues).find(({ reading }) => reading.id === `${sourceId}:sample-loss`)
    await call(addAlarm, { key, limits: { ...LIMITS, low: null, high: 1 } })
    const bytes = Buffer.from('!\n'.repeat(30))
    bench.live.submit({ kind: 'bytes', sourceId, time: bench.live.now(), direction: 'rx', port: '', bytes })
    await clock.advance(0.2)
    const messages = latest(alarmsStatus).alarms.map(({ episode }) => episode?.message)
    expect(messages).toEqual(['Contact: Lost', expect.stringMatching(/^Lost samples, 10 s high: \d\.\d %/)])
  })

  it('open from format version 1', async () => {
    const folder = tempFolder()
    copyFileSync(fixturePath('alarms-v1.json'), join(folder, 'alarms.json'))
    const { latest } = await openMonitor({ folder })
    expect(latest(alarmsStatus).alarms[0].episode?.message).toBe('Temperature high: 36.6 °C, limit 30 °C')
  })
})
