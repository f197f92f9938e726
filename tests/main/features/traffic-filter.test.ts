import { describe, expect, it } from 'vitest'
import { openText } from '@shared/api/files'
import { fetchTraffic, inspectEvent } from '@shared/api/traffic'
import { openWorkbench } from '../../support/workbench'

const LOG = `
TX 00 01 06 02 01
RX 00 02 06 02 81 01
TX 00 06 04 05 00 0F 00 02 01 00
RX 00 03 04 05 00 00 00
RX 80 05 04 01 00 00 00 0F 00
TX 00 03 04 04 00 03 00
RX 00 03 04 04 00 00 00
RX 80 06 04 04 00 10 00 02 02 29`

async function openLog() {
  const { call } = openWorkbench()
  await call(openText, { text: LOG })
  return call
}

describe('the traffic table', () => {
  it('filters by class, name, direction, handle, error and text', async () => {
    const call = await openLog()
    const expected = {
      'class:gap': [0, 1],
      'name:read_by_handle': [6, 7],
      'class:attclient direction:tx': [3, 6],
      'handle:0x0f': [3, 4, 5],
      'handle:15 -kind:event': [3, 4],
      'is:error': [1, 2],
      'error:wrong_state type:bgapi': [1],
      '"wrong state"': [2],
      'mode=generic': [0],
      'mode:generic': [0],
      'result:success': [4, 5, 7],
      'result:0x181': [1],
      'result:18': [],
      '"06 02 81"': [1],
      'data:"01 00"': [3],
      'uuid:2902': [8],
      nothing: [],
    }
    for (const [filter, indexes] of Object.entries(expected)) {
      const { rows } = await call(fetchTraffic, { filter, offset: 0, count: 20 })
      expect([filter, rows.map(({ index }) => index)]).toEqual([filter, indexes])
    }
  })

  it('leads from a command to its response and their findings', async () => {
    const { related } = await (await openLog())(inspectEvent, { index: 0 })
    expect(related.map(({ name }) => name)).toEqual(['gap_discover', 'Failed result'])
  })
})
