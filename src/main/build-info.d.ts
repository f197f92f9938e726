/** Set by the build. Decoded data that another build cached is not trusted. */
declare const BUILD_ID: string
declare const VERSION: string
