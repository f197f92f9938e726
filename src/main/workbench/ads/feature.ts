import { commandChip, readRegisterFile, writeRegisters } from '@shared/api/ads'
import { MAX_DUMP_BYTES, readRegisters } from '@shared/protocols/ads-registers/register-file'
import { toHex } from '@shared/util/bytes'
import { BridgeDriver } from '../../devices/ads1292r/driver'
import { readText } from '../../formats/text-file'
import type { Feature } from '../workbench'
import { contactReadings } from './contact'

export default ((bench) => {
  bench.api.handle(writeRegisters, ({ sourceId, values }) => {
    const source = bench.live.source(sourceId)
    const driver = source.driverAs(BridgeDriver)
    source.configure({ registers: toHex(values, ' '), preset: null, rate: null })
    return driver.applied()
  })
  bench.api.handle(commandChip, ({ sourceId, name }) => bench.live.source(sourceId).driverAs(BridgeDriver).run(name))
  bench.api.handle(readRegisterFile, async ({ path }) =>
    readRegisters(await readText(bench.folder.readable(path), MAX_DUMP_BYTES)),
  )
  bench.readingProviders.push(contactReadings)
}) satisfies Feature
