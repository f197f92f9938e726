import { cpSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { verify } from '@shared/analysis/pressure/calibration/verification'
import * as api from '@shared/api/pressure/records'
import { openFile } from '@shared/api/files'
import { notices } from '@shared/api/jobs'
import { cuffHistory, cuffOptions } from '@shared/api/pressure/oscillometry'
import { limits } from '@shared/api/pressure/gauge'
import { startRecording, stopRecording } from '@shared/api/session'
import { calibration, calibrationIn } from '@shared/model/calibration'
import { openWorkbench } from '../../support/workbench'
import { tempFolder } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { readAll } from '../../support/decode'
import { openRig } from '../../support/rig'

const PRESSURE = { quantity: 'pressure' }
const asFile = (text: string) => ({ name: 'cal.json', bytes: new Uint8Array(Buffer.from(text)) })

describe('stored calibrations', () => {
  it('survive a restart, and move to another computer by export and import', async () => {
    const rig = await openRig()
    const records = [await rig.calibrate(), await rig.calibrate()]
    await rig.close()
    const again = openWorkbench(rig.folder)
    expect(await again.call(api.listCalibrations, PRESSURE)).toEqual(records)

    const file = asFile(await again.call(api.exportCalibrations, { ids: records.map(({ id }) => id) }))
    const other = openWorkbench()
    expect(await other.call(api.importCalibrations, file)).toEqual({ added: 2, known: 0 })
    expect(await other.call(api.importCalibrations, file)).toEqual({ added: 0, known: 2 })
    expect(await other.call(api.listCalibrations, PRESSURE)).toEqual(records)
  })

  it('travel inside a recording, which can be read with a newer one', async () => {
    const rig = await openRig()
    const old = await rig.calibrate()
    const path = await rig.call(startRecording)
    await rig.clock.advance(1)
    await rig.call(stopRecording)
    const read = await readAll(path)
    expect(calibrationIn(read.session.channels[0].setup)).toEqual(old)
    expect(read.values.pressure[50]).toBeCloseTo(300, 0)

    await rig.set({ offset: 22.3 })
    const newer = await rig.calibrate()
    await rig.call(openFile, { path })
    await rig.call(api.applyCalibration, { ...rig.on, id: newer.id })
    expect((await readAll(path)).values.pressure[50]).toBeCloseTo(290, 0)
  })

  it.each([
    ['{"gain": 1', /not valid JSON/],
    ['[]', /JSON object/],
    ['{"gain": 0, "offset": 1}', /gain: must not be 0/],
    ['{"gain": 2}', /offset/],
    ['{"version": 2, "gain": 1, "offset": 0}', /newer Vitalbench/],
    [' '.repeat(api.MAX_CALIBRATION_FILE_BYTES + 1), /limit/],
  ])('refuse bad file %# with its cause, and stay as they were', async (text, cause) => {
    const { call } = openWorkbench()
    await expect(call(api.importCalibrations, asFile(text))).rejects.toThrow(cause)
    expect(await call(api.listCalibrations, PRESSURE)).toEqual([])
  })

  it('are imported around a bad one, which is named', async () => {
    const [good] = JSON.parse(readFileSync(fixturePath('pressure', 'v1', 'calibrations.json'), 'utf8')).calibrations
    const { call, latest } = openWorkbench()
    const file = asFile(JSON.stringify({ version: 1, calibrations: [{ ...good, id: 'bad', gain: 0 }, good] }))
    expect(await call(api.importCalibrations, file)).toEqual({ added: 1, known: 0 })
    expect(latest(notices)[0].message).toBe('Left out of cal.json: calibrations no. 1 (gain: must not be 0).')
  })

  it('of version 1 are judged by the present rules', () => {
    const [stored] = JSON.parse(readFileSync(fixturePath('pressure', 'v1', 'calibrations.json'), 'utf8')).calibrations
    const passOf = (changes) => verify(calibration.parse({ ...stored, ...changes })).pass
    expect(passOf({})).toBe(true)
    expect(passOf({ leak: { ...stored.leak, rate: 9 } })).toBe(false)
    expect(passOf({ method: 'verification', points: [{ ...stored.points[0], fitted: false }] })).toBeNull()
  })

  it('open whole from version 1, with the limits and the results', async () => {
    const folder = tempFolder()
    cpSync(fixturePath('pressure', 'v1'), folder, { recursive: true })
    const stored = (name: string) => JSON.parse(readFileSync(fixturePath('pressure', 'v1', name), 'utf8'))
    const { call, latest } = openWorkbench(folder)
    expect(await call(api.listCalibrations, PRESSURE)).toMatchObject(stored('calibrations.json').calibrations)
    expect(latest(limits)).toMatchObject(stored('pressure.json').limits)
    expect({ options: latest(cuffOptions), results: latest(cuffHistory), version: 1 }).toMatchObject(
      stored('oscillometry.json'),
    )
  })
})
