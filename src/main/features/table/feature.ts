import * as api from '@shared/api/table'
import { previewTable } from '../../formats/table/preview'
import type { Feature } from '../../workbench/workbench'

export default ((workbench) => {
  workbench.api.handle(api.previewTable, ({ path, options }) => previewTable(workbench.folder.readable(path), options))
}) satisfies Feature
