"""A python-dbusmock template: its own NetworkManager, with routers that judge a password.

Every profile must pass libnm's checks, and states and reasons are libnm's numbers.
"""
import json

import dbus
import dbusmock
import gi
from dbusmock.templates import networkmanager as stock
from dbusmock.templates.networkmanager import *  # noqa: F403

gi.require_version('NM', '1.0')
from gi.repository import GLib, NM

DEVICE = '/org/freedesktop/NetworkManager/Devices/wlan'
Keys, Reason, Reach = getattr(NM, '80211ApSecurityFlags'), NM.DeviceStateReason, NM.ConnectivityState
KEY_FLAGS = {None: Keys.NONE, 'wpa-psk': Keys.KEY_MGMT_PSK, 'sae': Keys.KEY_MGMT_SAE, 'wpa-eap': Keys.KEY_MGMT_802_1X}

# Name: strength (None if hidden), key management, password, reach (None if it gives no address).
routers = {
    'Home': (80, 'wpa-psk', 'correct horse', Reach.FULL),
    'Café; $(id) <b>': (70, 'sae', 'tea', Reach.FULL),
    'Hotel': (60, None, None, Reach.PORTAL),
    'Cellar': (50, None, None, Reach.LIMITED),
    'Crowded': (40, None, None, None),
    'Office': (30, 'wpa-eap', None, Reach.FULL),
    'Hidden': (None, 'wpa-psk', 'out of sight', Reach.FULL),
}
switched_off = set()


def load(mock, parameters):
    stock.load(mock, parameters)
    stock.AddWiFiDevice(mock, 'wlan', 'wlan0', int(NM.DeviceState.DISCONNECTED))
    for index, (name, (strength, keys, _, _)) in enumerate(routers.items()):
        stock.AddAccessPoint(mock, DEVICE, f'ap{index}', name if strength else '', f'02:00:00:00:00:0{index}', 2, 2412, 5400, strength or 10, int(KEY_FLAGS[keys]))
    dbusmock.get_object(stock.MANAGER_OBJ).activate_connection = activate


def variant(value):
    if isinstance(value, dbus.Array):
        return GLib.Variant('ay', bytes(value)) if value.signature == 'y' else GLib.Variant('as', [str(item) for item in value])
    kind, plain = {dbus.String: ('s', str), dbus.Boolean: ('b', bool), dbus.Int32: ('i', int)}[type(value)]
    return GLib.Variant(kind, plain(value))


def checked(path):
    settings = dbusmock.get_object(path).settings
    profile = NM.SimpleConnection.new()
    profile.replace_settings(GLib.Variant('a{sa{sv}}', {str(name): {str(key): variant(value) for key, value in values.items()} for name, values in settings.items()}))
    profile.verify()
    profile.verify_secrets()
    wifi, security = profile.get_setting_wireless(), profile.get_setting_wireless_security()
    return wifi, wifi.get_ssid().get_data().decode(), security and security.get_key_mgmt(), security and security.get_psk()


def disconnect(manager):
    for active in list(manager.Get(stock.MANAGER_IFACE, 'ActiveConnections')):
        stock.deactivate_connection(manager, active)


def fail(reason):
    device = dbusmock.get_object(DEVICE)
    device.EmitSignal(stock.DEVICE_IFACE, 'StateChanged', 'uuu', [int(NM.DeviceState.FAILED), int(NM.DeviceState.CONFIG), int(reason)])
    device.EmitSignal(stock.DEVICE_IFACE, 'StateChanged', 'uuu', [int(NM.DeviceState.DISCONNECTED), int(NM.DeviceState.FAILED), int(Reason.NONE)])


def activate(manager, path, device, point):
    wifi, name, *secrets = checked(path)
    disconnect(manager)
    if wifi.get_mode() != 'ap':
        strength, *wanted, reach = routers.get(name, (None, None, None, None))
        is_found = name in routers and name not in switched_off and (strength or wifi.get_hidden())
        reason = Reason.SSID_NOT_FOUND if not is_found else Reason.NO_SECRETS if secrets != wanted else Reason.IP_CONFIG_UNAVAILABLE if reach is None else None
        if reason:
            GLib.timeout_add(20, fail, reason)
            return dbus.ObjectPath('/org/freedesktop/NetworkManager/ActiveConnection/failing')
        stock.SetConnectivity(manager, int(reach))
    return stock.activate_connection(manager, path, device, point)


@dbus.service.method(dbusmock.MOCK_IFACE, in_signature='sb')
def SwitchRouter(_mock, name, is_on):
    (switched_off.discard if is_on else switched_off.add)(name)
    if not is_on:
        disconnect(dbusmock.get_object(stock.MANAGER_OBJ))


@dbus.service.method(dbusmock.MOCK_IFACE, out_signature='s')
def Passwords(_mock):
    profiles = map(checked, dbusmock.get_object(stock.SETTINGS_OBJ).ListConnections())
    return json.dumps({name: password for _, name, _, password in profiles})
