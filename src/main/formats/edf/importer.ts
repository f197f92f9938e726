import { UserError } from '@shared/util/errors'
import { type Importer, type InputFile, Match } from '../format'
import { BDF, EDF, type Flavour } from './layout'

function flavourOf({ head, extension }: InputFile): Flavour | undefined {
  const start = Buffer.from(head.subarray(0, 256)).toString('latin1')
  // A table may start with a zero and spaces too, but has a line end soon after.
  if (start.startsWith(EDF.signature) && (extension === '.edf' || !/[\r\n]/.test(start))) return EDF
  return start.startsWith(BDF.signature) ? BDF : undefined
}

export default {
  id: 'edf',
  detect(file, options) {
    if (flavourOf(file)) return Match.certain
    return /^\.[eb]df$/.test(file.extension) && file.size > 0 && options.device === undefined
      ? Match.likely
      : Match.none
  },
  async read(file, session, _options, job) {
    const flavour = flavourOf(file)
    if (!flavour)
      throw new UserError(`${file.name} is neither EDF nor BDF: it does not start with the signature of either.`)
    const { readEdf } = await import('./read-file')
    await readEdf(file, flavour, session, job)
  },
} satisfies Importer
