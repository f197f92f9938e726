import type { CodeNames } from '../errors'

const from = (first: number, names: string): [number, string][] =>
  names.split(/\s+/).flatMap((name, at) => (name === '-' ? [] : [[first + at, name] as [number, string]]))

/** From stack 3.0 on. Where a code means what one of Bluegiga's does, it has that name, so one filter finds both. */
export const STATUS_NAMES: CodeNames = Object.fromEntries([
  ...from(
    0,
    `success fail invalid_state not_ready busy in_progress abort timeout permission would_block idle is_waiting
    none_waiting suspended not_available not_supported initialization not_initialized already_initialized deleted`,
  ),
  ...from(
    0x19,
    `allocation_failed no_more_resource empty full would_overflow has_overflowed ownership is_owner invalid_parameter
    null_pointer invalid_configuration invalid_mode invalid_handle invalid_type invalid_index invalid_range invalid_key
    invalid_credentials invalid_count invalid_signature not_found already_exists io io_timeout transmit
    transmit_underflow transmit_incomplete transmit_busy receive object_read object_write message_too_long`,
  ),
  ...from(0x3b, 'flash_write_inhibited flash_verify_failed flash_program_failed flash_erase_failed'),
  ...from(0x46, 'image_checksum_error decrypt_error invalid_command command_too_long command_incomplete'),
  ...from(
    0x402,
    'out_of_bonds unspecified hardware - no_bonding crypto data_corrupted - invalid_sync_handle invalid_module_action radio',
  ),
  ...from(0x41b, 'ps_store_full ps_key_not_found insufficient_security encryption_error'),
  // The low byte of the rest is the Bluetooth specification's code: of HCI, of ATT, and of pairing.
  ...from(
    0x1002,
    `unknown_connection_identifier hardware_failure - authentication_failure pin_or_key_missing memory_capacity_exceeded
    connection_timeout connection_limit_exceeded - connection_already_exists command_disallowed
    rejected_for_limited_resources rejected_for_security_reasons rejected_for_unacceptable_address
    connection_accept_timeout unsupported_feature_or_parameter invalid_command_parameters
    remote_user_terminated_connection remote_low_resources remote_power_off connection_terminated_by_local_host
    repeated_attempts pairing_not_allowed - unsupported_remote_feature - - - invalid_ll_parameters unspecified_error
    unsupported_ll_parameter - ll_response_timeout ll_procedure_collision - encryption_mode_not_acceptable
    link_key_cannot_be_changed - ll_instant_passed - different_transaction_collision`,
  ),
  ...from(
    0x103a,
    `controller_busy unacceptable_connection_interval advertising_timeout mic_failure connection_failed_to_be_established
    - - - unknown_advertising_identifier limit_reached operation_cancelled_by_host packet_too_long`,
  ),
  ...from(
    0x1101,
    `invalid_handle read_not_permitted write_not_permitted invalid_pdu insufficient_authentication request_not_supported
    invalid_offset insufficient_authorization prepare_queue_full attribute_not_found attribute_not_long
    insufficient_encryption_key_size invalid_attribute_value_length unlikely_error insufficient_encryption
    unsupported_group_type insufficient_resources database_out_of_sync value_not_allowed`,
  ),
  ...from(0x1180, 'application_error_codes'),
  ...from(0x11fc, 'write_request_rejected client_configuration_improper procedure_already_in_progress out_of_range'),
  ...from(
    0x1201,
    `passkey_entry_failed oob_data_is_not_available authentication_requirements confirm_value_failed
    pairing_not_supported encryption_key_size command_not_supported unspecified_reason repeated_attempts
    invalid_parameters dhkey_check_failed numeric_comparison_failed`,
  ),
])
