import { build, restoreDroppedPackages } from './setup.js'

restoreDroppedPackages()
build()
