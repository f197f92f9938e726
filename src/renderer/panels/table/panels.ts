import { SALEAE_FORMAT, type SaleaeDetails } from '@shared/api/saleae'
import { file } from '../../state/session'
import { definePanels } from '../panel'
import AnalyzerPanel from './AnalyzerPanel.vue'
import DeviceBanner from './DeviceBanner.vue'
import TableBanner from './TableBanner.vue'

const hasAnalyzers = (): boolean =>
  file.value?.format === SALEAE_FORMAT && (file.value.details as SaleaeDetails).readable.length > 1

export default definePanels(
  { id: 'table', title: 'Table layout', place: 'banner', order: 90, component: TableBanner },
  { id: 'unread-bytes', title: 'Device of a file', place: 'banner', order: 91, component: DeviceBanner },
  { id: 'saleae', title: 'Capture', place: 'side', order: 0, component: AnalyzerPanel, when: hasAnalyzers },
)
