import { z } from 'zod'
import { settingsValues } from '@shared/api/sources'
import { checked } from '@shared/util/checked'
import { defineLinkKind } from '../link'
import { newBoard, type SimulatedBoard, SimulatorLink } from './simulator-link'

const boards = new WeakMap<object, SimulatedBoard>()

export default defineLinkKind({
  id: 'simulator',
  options: z.object({
    seed: z.int().default(1),
    baudRate: z.int().positive().nullable().default(null),
    controls: settingsValues.default({}),
  }),
  keepsPackets: true,
  label: () => 'simulator',
  simulated: () => true,
  open(options, context) {
    const controls = checked(context.device.controls, options.controls, 'Simulator')
    const board = boards.get(options) ?? newBoard(options.seed, options.baudRate, controls)
    boards.set(options, board)
    return Promise.resolve(new SimulatorLink(board, context))
  },
})
