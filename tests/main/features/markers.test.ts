import { expect, it } from 'vitest'
import { openFile } from '@shared/api/files'
import { putMarker } from '@shared/api/session'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { openWorkbench } from '../../support/workbench'

it('puts no marker on a file that another is about to replace', async () => {
  const { bench, call, folder } = openWorkbench()
  const [old, next] = ['a.csv', 'b.csv'].map((name) => join(folder, name))
  for (const path of [old, next]) writeFileSync(path, 'time,v\n0,1\n1,2\n')
  await call(openFile, { path: old })
  const opening = call(openFile, { path: next })
  await expect(call(putMarker, {})).rejects.toThrow(/being opened/)
  await opening
  await call(putMarker, {})
  expect(bench.view.session.markers.size).toBe(1)
})
