import fc from 'fast-check'
import { expect, it } from 'vitest'
import { toHex } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import { packet } from '../../../support/ble/packets'
import { tempFile } from '../../../support/clean-up'
import { damaged, readAll } from '../../../support/decode'

const LOG = ['TX 82', ...[0, 1, 2, 3].map((counter) => toHex(packet(counter), ' '))].join('\n')

it('reads a damaged hex log or refuses it with a cause', () =>
  fc.assert(
    fc.asyncProperty(damaged(LOG), (bytes) =>
      readAll(tempFile('log.txt', bytes), { device: 'wier' }).then(
        ({ problems }) => void expect(problems.join()).not.toContain('The decoder failed'),
        (error) => void expect(error).toBeInstanceOf(UserError),
      ),
    ),
  ))
