/** What most often lies behind a status, by its names in Bluegiga's and in Silicon Labs' stacks. */
export const CAUSES: readonly (readonly [names: string, cause: string])[] = [
  // The module's own
  ['invalid_parameter', 'A value is out of range, or two disagree. Check each against the API reference, in its unit.'],
  [
    'device_in_wrong_state invalid_state',
    'The module is busy with something that rules this out, such as a scan, a connection attempt or an unfinished GATT procedure, or there is nothing to stop.',
  ],
  ['busy in_progress', 'An earlier procedure has not ended. Wait for the event that completes it.'],
  ['not_ready not_initialized', 'The command came before the boot event, or before its feature was started.'],
  [
    'out_of_memory no_more_resource allocation_failed',
    'The module’s buffers are full, mostly because the host sends faster than the link carries. Retry later, send less, or shorten the connection interval.',
  ],
  ['flow', 'The host sent more than the link has taken so far. Retry later.'],
  [
    'feature_not_implemented not_supported not_available',
    'This firmware was built without the feature. Check its components and its version.',
  ],
  [
    'command_not_recognized invalid_command',
    'The host’s library and the firmware are of different versions, or lost bytes shifted the frame.',
  ],
  ['command_too_long', 'The payload exceeds the module’s limit, or lost bytes made the module misread the length.'],
  [
    'timeout command_incomplete',
    'The rest of a command never came, or the peer did not answer. Check flow control, the baud rate and any length prefix.',
  ],
  [
    'not_connected unknown_connection_identifier',
    'That connection has closed or is not open yet. Look for its end in the rows before.',
  ],
  ['invalid_license_key', 'Reflashing erased the module’s licence key. Flash it again with the key.'],
  ['out_of_bonds', 'The table of bonds is full. Delete some.'],
  // The link
  [
    'connection_timeout',
    'Nothing came from the peer for a whole supervision timeout: it is out of range, or it reset or lost power.',
  ],
  [
    'connection_failed_to_be_established',
    'The peer missed the first packets: it stopped advertising, took another central, or the signal is weak. Retry.',
  ],
  ['connection_limit_exceeded', 'All the connections that the firmware was built for are in use.'],
  ['ll_response_timeout', 'The peer left a link-layer request unanswered for 40 s. Its stack may have hung.'],
  [
    'll_instant_passed',
    'A change of parameters or channels reached the peer too late, as happens on a link that loses many packets.',
  ],
  ['unacceptable_connection_interval', 'The peer refuses these connection parameters. Offer a wider range.'],
  ['command_disallowed controller_busy', 'The radio is busy with another procedure. End that one first.'],
  ['pin_or_key_missing', 'One side has lost the bond that the other still uses. Delete it on both, and pair again.'],
  ['authentication_failure mic_failure', 'The two sides hold different keys. Delete the bond on both, and pair again.'],
  // Pairing
  ['passkey_entry_failed confirm_value_failed', 'The passkey was wrong, or its entry was cancelled.'],
  ['authentication_requirements', 'One side demands protection that the two sides’ inputs and displays cannot give.'],
  ['pairing_not_supported', 'The peer does not pair, or is not in bondable mode.'],
  // The peer's attributes
  [
    'invalid_handle',
    'No attribute or connection has this handle. A connection’s ends with it, and an attribute’s changes with the firmware: discover it again.',
  ],
  ['read_not_permitted', 'This attribute cannot be read. It may only notify, or the handle is off by one.'],
  [
    'write_not_permitted',
    'This attribute cannot be written. The handle may be the declaration’s, one before the value’s; notifications are turned on at the descriptor 0x2902.',
  ],
  [
    'insufficient_authentication insufficient_encryption',
    'The attribute needs an encrypted or authenticated link. Pair first.',
  ],
  ['attribute_not_found', 'The range holds no more of that kind, which is how a discovery ends.'],
  ['invalid_attribute_value_length', 'The value is longer or shorter than the attribute takes.'],
]

const BY_NAME = new Map(CAUSES.flatMap(([names, cause]) => names.split(' ').map((name) => [name, cause] as const)))

export const likelyCause = (status: string | undefined): string | undefined => BY_NAME.get(status ?? '')
