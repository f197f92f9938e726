import { z } from 'zod'
import * as api from '@shared/api/pressure/commands'
import { calibrationIn } from '@shared/model/calibration'
import type { EventOf } from '@shared/model/event'
import { LINE_ENDINGS } from '@shared/model/line-ending'
import { boardCommand } from '@shared/reports/pressure/board-command'
import { nameOnPort, wrongTarget } from '@shared/reports/pressure/board-target'
import { encodeUtf8 } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import type { Cancel } from '../../../system/clock'
import { CalibrationStore } from '../../../workbench/calibrations/calibration-store'
import type { LiveSource } from '../../../workbench/live/live-source'
import type { Feature } from '../../../workbench/workbench'
import { amend, applyTo } from '../records/apply'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    calibrationSent: EventOf<
      'calibration-sent',
      { sensor: string; channel: string; id: string; gain: number; offset: number }
    >
  }
}

const commandsFile = z.object({
  version: z.literal(1),
  query: api.gaugeQuery.nullable(),
  template: api.boardTemplate.nullable(),
})

const send = (source: LiveSource, { text, ending }: api.BoardTemplate): Promise<void> =>
  source.send(encodeUtf8(text + LINE_ENDINGS[ending]))

export default ((workbench) => {
  const { live } = workbench
  const file = workbench.store('pressure-commands.json', commandsFile, { version: 1, query: null, template: null })
  let asking: { source: LiveSource; cancel: Cancel } | null = null

  function stopAsking(): void {
    asking?.cancel()
    asking = null
  }

  workbench.onTick.add(() => {
    if (asking?.source.state === 'closed') stopAsking()
    const { query, template } = file.value
    workbench.api.publish(api.commands, { query, template, asking: asking?.source.id ?? null })
  })

  workbench.api.handle(api.askGauge, async ({ sourceId, query }) => {
    const source = live.source(sourceId)
    await send(source, query)
    stopAsking()
    let isSending = false
    function ask(): void {
      // A port that takes nothing must not pile up questions. One that was lost is reported by its link.
      if (isSending || source.state !== 'open') return
      isSending = true
      void send(source, query)
        .catch(() => {})
        .then(() => (isSending = false))
    }
    asking = { source, cancel: workbench.clock.every(query.seconds, ask) }
    file.save({ ...file.value, query })
    workbench.refresh()
  })
  workbench.api.handle(api.stopAsking, () => {
    stopAsking()
    workbench.refresh()
  })

  workbench.api.handle(api.sendToBoard, async ({ id, channelId, template }) => {
    const store = CalibrationStore.of(workbench)
    const record = store.get(id)
    const channel = live.session.channel(channelId)
    const source = live.source(channel.sourceId)
    if (record.inBoard) throw new UserError('That is the verification of a board. Send the calibration before it.')
    if (record.simulated && !source.simulated)
      throw new UserError('The calibration was made on the simulator, so it is not sent to a real board.')
    const wrong = wrongTarget(record, { name: channel.name, port: source.label, setup: channel.setup })
    if (wrong) throw new UserError(wrong)
    const { text, line } = boardCommand(template.text, record, channel.spec.name)
    await send(source, { ...template, text })
    // The board may now send pressures, and the line would be applied to them a second time.
    if (calibrationIn(channel.setup)) applyTo(workbench, channel, null)
    const { sensor, sent = [] } = store.get(id)
    const summary = `The calibration of ${sensor} was sent to the board: ${text}`
    const event = { type: 'calibration-sent', name: 'calibration sent', summary } as const
    live.submit({
      kind: 'event',
      time: live.now(),
      sourceId: source.id,
      ...event,
      fields: { sensor, channel: channel.spec.name, id, ...line },
    })
    const to = nameOnPort(channel.spec.name, source.label).slice(0, 200)
    amend(workbench, {
      ...store.get(id),
      sent: [...sent, { at: new Date().toISOString(), to, command: text.slice(0, 2000) }],
    })
    file.save({ ...file.value, template })
    workbench.refresh()
  })
  return stopAsking
}) satisfies Feature
