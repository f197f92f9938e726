import { installTools } from './system-tools.js'

// A process of its own, so that "npm test" can go on with other work meanwhile.
installTools()
