import { createMonitorDecoder } from '@shared/protocols/ppg-monitor/decoder'
import { monitorSettings, PPG_MONITOR } from '@shared/protocols/ppg-monitor/settings'
import { defineDevice, STREAM_LINKS } from '../device'
import { TEXT_LINE_DEVICE } from '../text-lines'
import { recogniseLabels } from '../text/recognise'
import { controls, MonitorSimulator, SIMULATED_RATE } from './simulator'

export default defineDevice({
  id: PPG_MONITOR,
  title: 'Pulse monitor',
  group: 'rigs',
  description: 'A board that prints PPG, or red and infrared, and temperature.',
  links: STREAM_LINKS,
  baudRate: 115200,
  settings: monitorSettings,
  ...TEXT_LINE_DEVICE,
  analysisSettings: ['spo2Constant', 'spo2Linear', 'spo2Square', 'glucoseFit', 'sensor', 'temperatureError'],
  controls,
  simulatedSettings: { rate: SIMULATED_RATE, sensor: 'simulated' },
  createDecoder: (settings, sink, link) => createMonitorDecoder(settings, sink, link),
  recognise: recogniseLabels((label) => /ppg|pleth|^(red|ir|infra-?red)$/i.test(label)),
  createSimulator: (context) => new MonitorSimulator(context),
})
