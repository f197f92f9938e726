import * as api from '@shared/api/math'
import { useTopic } from '../../host/workbench'

export const formulas = useTopic(api.formulas)
