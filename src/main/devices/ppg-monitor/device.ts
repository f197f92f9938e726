import { createMonitorDecoder } from '@shared/protocols/ppg-monitor/decoder'
import { monitorSettings, PPG_MONITOR } from '@shared/protocols/ppg-monitor/settings'
import { defineDevice, STREAM_LINKS } from '../device'
import { TEXT_LINE_DEVICE } from '../text-lines'
import { controls, MonitorSimulator, SIMULATED_RATE } from './simulator'

export default defineDevice({
  id: PPG_MONITOR,
  title: 'Pulse monitor',
  description: 'A board that prints PPG, or red and infrared, and temperature.',
  links: STREAM_LINKS,
  baudRate: 115200,
  settings: monitorSettings,
  ...TEXT_LINE_DEVICE,
  controls,
  simulatedSettings: { rate: SIMULATED_RATE, sensor: 'simulated' },
  createDecoder: (settings, sink, link) => createMonitorDecoder(settings, sink, link),
  createSimulator: (context) => new MonitorSimulator(context),
})
