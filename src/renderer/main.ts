import './host/no-eval'
import './styles/theme.css'
import './styles/controls.css'
import './styles/layout.css'
import { createApp } from 'vue'
import { askBeforeLeavingAlarms } from './host/leave-guard'
import AppWindow from './shell/AppWindow.vue'
import { dropMendedErrors } from './shell/mended-errors'
import { ignoreSecondPresses } from './shell/once-only'
import { installShortcuts } from './shell/shortcuts'
import { showError } from './state/errors'

const app = createApp(AppWindow)
// Event handlers just await their calls: whatever they throw is shown here.
app.config.errorHandler = showError
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault()
  showError(event.reason)
})
ignoreSecondPresses()
dropMendedErrors()
installShortcuts()
askBeforeLeavingAlarms()
app.mount('#app')
