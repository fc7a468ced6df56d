"""Stands in for the desktop's notification service on the tests' bus, and prints each title."""
from gi.repository import Gio, GLib

NAME = "org.freedesktop.Notifications"
TYPES = ("s", "u", "s", "s", "s", "as", "a{sv}", "i")
ARGUMENTS = "".join(f"<arg type='{kind}'/>" for kind in TYPES)
INTERFACE = f"""<node><interface name='{NAME}'>
<method name='Notify'>{ARGUMENTS}<arg type='u' direction='out'/></method></interface></node>"""


def on_call(bus, sender, path, interface, method, arguments, invocation):
    print(arguments[3], flush=True)
    invocation.return_value(GLib.Variant("(u)", (1,)))


def main():
    bus = Gio.bus_get_sync(Gio.BusType.SESSION)
    bus.register_object("/org/freedesktop/Notifications",
                        Gio.DBusNodeInfo.new_for_xml(INTERFACE).interfaces[0], on_call)
    Gio.bus_own_name_on_connection(bus, NAME, 0, lambda *_: print("ready", flush=True))
    GLib.MainLoop().run()


if __name__ == "__main__":
    main()
