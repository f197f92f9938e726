import { fetchSpectrum } from '@shared/api/measuring'
import { timeProblem } from '../../measuring/rates'
import { displayedAs } from '../plot/frame'
import type { Feature } from '../workbench'
import { spanSpectrum } from './span-spectrum'

export default ((bench) => {
  bench.api.handle(fetchSpectrum, ({ channelId, from, to, size }) => {
    const channel = bench.view.session.channel(channelId)
    return timeProblem(channel) ?? spanSpectrum(displayedAs(bench, channel), from, to, size)
  })
}) satisfies Feature
