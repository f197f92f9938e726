/** 0x01xx are BGAPI's own, 0x02xx come from the link, 0x03xx from security and 0x04xx from the peer's ATT server. */
export const ERROR = {
  success: 0x0000,
  invalid_parameter: 0x0180,
  device_in_wrong_state: 0x0181,
  out_of_memory: 0x0182,
  feature_not_implemented: 0x0183,
  command_not_recognized: 0x0184,
  timeout: 0x0185,
  not_connected: 0x0186,
  flow: 0x0187,
  user_attribute: 0x0188,
  invalid_license_key: 0x0189,
  command_too_long: 0x018a,
  out_of_bonds: 0x018b,
  script_overflow: 0x018c,
  authentication_failure: 0x0205,
  pin_or_key_missing: 0x0206,
  memory_capacity_exceeded: 0x0207,
  connection_timeout: 0x0208,
  connection_limit_exceeded: 0x0209,
  command_disallowed: 0x020c,
  invalid_command_parameters: 0x0212,
  remote_user_terminated_connection: 0x0213,
  connection_terminated_by_local_host: 0x0216,
  ll_response_timeout: 0x0222,
  ll_instant_passed: 0x0228,
  controller_busy: 0x023a,
  unacceptable_connection_interval: 0x023b,
  directed_advertising_timeout: 0x023c,
  mic_failure: 0x023d,
  connection_failed_to_be_established: 0x023e,
  passkey_entry_failed: 0x0301,
  oob_data_is_not_available: 0x0302,
  authentication_requirements: 0x0303,
  confirm_value_failed: 0x0304,
  pairing_not_supported: 0x0305,
  encryption_key_size: 0x0306,
  command_not_supported: 0x0307,
  unspecified_reason: 0x0308,
  repeated_attempts: 0x0309,
  invalid_parameters: 0x030a,
  invalid_handle: 0x0401,
  read_not_permitted: 0x0402,
  write_not_permitted: 0x0403,
  invalid_pdu: 0x0404,
  insufficient_authentication: 0x0405,
  request_not_supported: 0x0406,
  invalid_offset: 0x0407,
  insufficient_authorization: 0x0408,
  prepare_queue_full: 0x0409,
  attribute_not_found: 0x040a,
  attribute_not_long: 0x040b,
  insufficient_encryption_key_size: 0x040c,
  invalid_attribute_value_length: 0x040d,
  unlikely_error: 0x040e,
  insufficient_encryption: 0x040f,
  unsupported_group_type: 0x0410,
  insufficient_resources: 0x0411,
  application_error_codes: 0x0480,
} as const

export type CodeNames = Readonly<Record<number, string>>

export const namesByCode = (codes: Readonly<Record<string, number>>): CodeNames =>
  Object.fromEntries(Object.entries(codes).map(([name, code]) => [code, name]))

export const ERROR_NAMES = namesByCode(ERROR)

export const hexNumber = (value: number, digits = 4): string => `0x${value.toString(16).padStart(digits, '0')}`

export const errorName = (code: number, names = ERROR_NAMES): string => names[code] ?? 'unknown_error'

/** Such as `not connected (0x0186)`. */
export const errorInWords = (code: number, names = ERROR_NAMES): string =>
  `${errorName(code, names).replaceAll('_', ' ')} (${hexNumber(code)})`
