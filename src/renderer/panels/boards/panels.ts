import { definePanels } from '../panel'
import BoardsPage from './BoardsPage.vue'
import DescribeBanner from './DescribeBanner.vue'

export default definePanels(
  { id: 'boards', title: 'Board editor', place: 'page', order: 3, component: BoardsPage },
  { id: 'describe-board', title: 'Undescribed bytes', place: 'banner', order: 92, component: DescribeBanner },
)
