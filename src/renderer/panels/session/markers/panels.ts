import { definePanels } from '../../panel'
import NotesPanel from './NotesPanel.vue'

export default definePanels({ id: 'notes', title: 'Notes', place: 'side', order: 90, component: NotesPanel })
