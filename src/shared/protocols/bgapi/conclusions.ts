/** Commands whose response says only that they have begun, and the events that tell how they ended. */
const CONCLUSIONS: readonly (readonly [command: RegExp, ...events: string[]])[] = [
  [/^attclient_(read_|find_|attribute_write|prepare_write|execute_write)/, 'attclient_procedure_completed'],
  [/^gatt_(discover_|read_|find_|prepare_|execute_|set_characteristic_|write_\w+_value$)/, 'gatt_procedure_completed'],
  [/^(system_reset|system_reboot|dfu_reset)$/, 'system_boot', 'dfu_boot'],
  [/^gap_connect_(direct|selective)$/, 'connection_status'],
  [/^connection_open$/, 'connection_opened'],
  [/^connection_(disconnect|close)$/, 'connection_disconnected', 'connection_closed'],
]

export function conclusionsOf(command: string): string[] {
  const [, ...events] = CONCLUSIONS.find(([pattern]) => pattern.test(command)) ?? [null]
  return events
}
