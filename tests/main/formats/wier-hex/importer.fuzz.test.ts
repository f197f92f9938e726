import { expect, it } from 'vitest'
import { toHex } from '@shared/util/bytes'
import { packet } from '../../../support/ble/packets'
import { tempFile } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'
import { expectReadOrRefused } from '../../../support/fuzz'

const LOG = ['TX 82', ...[0, 1, 2, 3].map((counter) => toHex(packet(counter), ' '))].join('\n')

it('reads a damaged hex log or refuses it with a cause', () =>
  expectReadOrRefused(
    LOG,
    (bytes) => readAll(tempFile('log.txt', bytes), { device: 'wier' }),
    ({ values, problems }, isIntact) => {
      if (isIntact) expect(values.ecg).toHaveLength(12)
      expect(problems.join()).not.toContain('The decoder failed')
    },
  ))
