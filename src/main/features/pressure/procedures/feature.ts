import * as api from '@shared/api/pressure/procedures'
import type { Procedure } from '@shared/model/procedure'
import { UserError } from '@shared/util/errors'
import type { Feature } from '../../../workbench/workbench'
import { procedureStore } from './procedure-store'

export default ((workbench) => {
  const store = procedureStore(workbench)
  const without = (name: string | null): Procedure[] => store.value.procedures.filter((one) => one.name !== name)
  const publish = (): void => workbench.api.publish(api.procedures, store.value.procedures)

  function save(procedures: Procedure[]): void {
    store.save({ version: 1, procedures: procedures.sort((one, other) => one.name.localeCompare(other.name)) })
    publish()
  }

  publish()
  workbench.api.handle(api.saveProcedure, ({ procedure, replaces }) => {
    const others = without(replaces)
    if (others.some(({ name }) => name === procedure.name))
      throw new UserError(`There is a procedure “${procedure.name}” already. Choose another name.`)
    save([...others, procedure])
  })
  workbench.api.handle(api.removeProcedure, ({ name }) => save(without(name)))
}) satisfies Feature
