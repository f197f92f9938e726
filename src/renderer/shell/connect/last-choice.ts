import { z } from 'zod'
import { tryParseJson } from '@shared/util/json'

const STORAGE_KEY = 'vitalbench.connect'
const lastChoice = z.object({
  version: z.literal(1),
  name: z.string(),
  kind: z.string(),
  path: z.string(),
  wasListed: z.boolean(),
})
type LastChoice = z.infer<typeof lastChoice>

export const readLastChoice = (): LastChoice | undefined =>
  lastChoice.safeParse(tryParseJson(localStorage.getItem(STORAGE_KEY) ?? '')).data

export const keepLastChoice = (choice: Omit<LastChoice, 'version'>): void =>
  localStorage.setItem(STORAGE_KEY, JSON.stringify({ version: 1, ...choice }))
