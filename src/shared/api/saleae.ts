/** `Session.format` of an export of Saleae Logic's analyzers. */
export const SALEAE_FORMAT = 'saleae'

/** Its `Session.details`: analyzers, by name. */
export interface SaleaeDetails {
  readonly read: readonly string[]
  readonly readable: readonly string[]
}
