import type { LinkForm } from './link-form'

const forms = Object.values(import.meta.glob<LinkForm>('./*/link-form.ts', { eager: true, import: 'default' }))

export const linkFormsFor = (kinds: readonly string[]): LinkForm[] =>
  kinds.flatMap((kind) => forms.filter((form) => form.kind === kind))
