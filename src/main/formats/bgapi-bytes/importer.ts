import { likelyDirection, shareInFrames } from '@shared/protocols/bgapi/recognise'
import bgapi from '../../devices/bgapi/device'
import { type Importer, Match } from '../format'
import { readPieces } from '../input-file'
import { addLoggedSource } from '../logged-source'
import { looksLikeText } from '../text-file'

/** The bytes of one direction of a BGAPI line, with no times. */
export default {
  id: 'bgapi-bytes',
  detect({ head }, { device }) {
    if ((device ?? 'bgapi') !== 'bgapi' || head.length === 0 || (looksLikeText(head) && !head.includes(0)))
      return Match.none
    if (device)
      return shareInFrames(head, likelyDirection(head)) > 0 || !looksLikeText(head) ? Match.likely : Match.none
    return bgapi.duplex?.recognises(head) ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const stated = options.settings?.direction
    const direction = stated === 'rx' || stated === 'tx' ? stated : likelyDirection(file.head)
    const source = addLoggedSource(session, file, 'bgapi', { ...options, settings: { ...options.settings, direction } })
    session.format = 'bytes'
    if (direction === 'tx' && stated !== 'tx')
      session.warn('These bytes read as commands from a host. If they are the module’s, say so (--set direction=rx).')
    for await (const bytes of readPieces(file, job))
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, direction, port: '', bytes })
  },
} satisfies Importer
