import { build, installPackages } from './setup.js'

installPackages()
build()
await import('../bin/vitalbench.js')
