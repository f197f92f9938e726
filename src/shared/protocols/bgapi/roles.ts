/** What a message means to the conversation, whichever generation it is of. Most mean nothing more than their row. */
export type Role =
  | 'boot'
  | 'reset'
  /** The module dropped a command, or reports a fault of its own. */
  | 'dropped'
  | 'closed'
  | 'advert'
  /** A notification that the module is to send, and a value that it received from its peer. */
  | 'notify'
  | 'value'
  /** A write to the peer, and the peer's to the module. */
  | 'write'
  | 'written'
  /** It may change the module's state, or name a handle. */
  | 'state'

const NAMES: Readonly<Record<Role, string>> = {
  boot: 'event:system_boot event:dfu_boot',
  reset:
    'command:system_reset command:system_delay_reset command:dfu_reset command:system_reboot command:user_reset_to_dfu',
  dropped: 'event:system_protocol_error event:system_error',
  closed: 'event:connection_disconnected event:connection_closed',
  advert: `event:gap_scan_response event:scanner_scan_report event:scanner_legacy_advertisement_report
    event:scanner_extended_advertisement_report`,
  notify: `command:attributes_send command:gatt_server_send_notification command:gatt_server_send_indication
    command:gatt_server_notify_all command:gatt_server_send_characteristic_notification`,
  value: 'event:attclient_attribute_value event:gatt_characteristic_value',
  write: `command:attclient_attribute_write command:attclient_write_command command:gatt_write_characteristic_value
    command:gatt_write_characteristic_value_without_response`,
  written: 'event:attributes_value event:gatt_server_attribute_value event:gatt_server_user_write_request',
  state: `system_get_info system_address_get gap_set_mode gap_set_adv_parameters gap_discover gap_connect_direct
    gap_connect_selective gap_end_procedure gap_mode_changed connection_status attributes_read_type attclient_read_by_type
    attclient_group_found attclient_find_information_found attclient_attribute_found
    system_get_version system_get_identity_address advertiser_set_timing advertiser_start advertiser_stop
    advertiser_timeout legacy_advertiser_start extended_advertiser_start scanner_start scanner_stop connection_open
    connection_opened connection_parameters gatt_service gatt_characteristic gatt_descriptor
    gatt_server_read_attribute_type gatt_server_find_attribute`,
}

const ROLES = new Map(
  Object.entries(NAMES).flatMap(([role, names]) => names.split(/\s+/).map((name) => [name, role as Role])),
)

export const roleOf = (kind: string, name: string): Role | null =>
  ROLES.get(`${kind}:${name}`) ?? ROLES.get(name) ?? null
