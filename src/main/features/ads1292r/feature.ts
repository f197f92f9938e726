import { commandChip, measureNoise, readRegisterFile, writeRegisters } from '@shared/api/ads1292r'
import { MAX_DUMP_BYTES, readRegisters } from '@shared/protocols/ads1292r/registers/register-file'
import { toHex } from '@shared/util/bytes'
import { BridgeDriver } from '../../devices/ads1292r/driver'
import { readText } from '../../formats/text-file'
import type { Feature } from '../../workbench/workbench'
import { contactReadings } from './contact'
import { noiseOfSource } from './noise'

export default ((workbench) => {
  workbench.api.handle(writeRegisters, ({ sourceId, values }) => {
    const source = workbench.live.source(sourceId)
    const driver = source.driverAs(BridgeDriver)
    source.configure({ registers: toHex(values, ' '), preset: null, rate: null })
    return driver.applied()
  })
  workbench.api.handle(commandChip, ({ sourceId, name }) =>
    workbench.live.source(sourceId).driverAs(BridgeDriver).run(name),
  )
  workbench.api.handle(readRegisterFile, async ({ path }) =>
    readRegisters(await readText(workbench.folder.readable(path), MAX_DUMP_BYTES)),
  )
  workbench.api.handle(measureNoise, ({ sourceId }) => noiseOfSource(workbench.view, sourceId))
  workbench.readingProviders.push(contactReadings)
}) satisfies Feature
