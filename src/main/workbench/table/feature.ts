import * as api from '@shared/api/table'
import { previewTable } from '../../formats/table/preview'
import type { Feature } from '../workbench'

export default ((bench) => {
  bench.api.handle(api.previewTable, ({ path, options }) => previewTable(bench.folder.readable(path), options))
}) satisfies Feature
