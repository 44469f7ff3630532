using System.Diagnostics;
using System.Text.Json;

namespace EdgeGateway.Testing;

/// <summary>python-dbusmock's NetworkManager on a bus of its own, with the adapter wlan0 and the routers of home_networks.py.</summary>
internal sealed class MockNetworkManager : IDisposable
{
    private readonly TempFolder folder;
    private readonly RunningProcess bus;
    private RunningProcess? manager;

    /// <summary>Starts the bus alone.</summary>
    public MockNetworkManager()
    {
        Repository.Require(
            Directory.Exists("/usr/lib/python3/dist-packages/dbusmock") && Directory.GetDirectories("/usr/lib").Any(library => File.Exists($"{library}/girepository-1.0/NM-1.0.typelib")),
            "The stand-in for NetworkManager is not installed (apt-get install dbus python3-dbusmock gir1.2-nm-1.0).");
        folder = new();
        bus = new("dbus-daemon", "--session", "--nofork", "--print-address", $"--address={Address}");
        bus.WaitUntil(() => bus.Output.Length > 0, "the bus");
    }

    public string Address => $"unix:path={folder["bus"]}";

    /// <summary>Of each stored profile, by its network's name.</summary>
    public Dictionary<string, string?> Passwords => JsonElement.Parse(Call("Passwords").Succeeded()).EnumerateObject().ToDictionary(profile => profile.Name, profile => profile.Value.GetString());

    public MockNetworkManager Start()
    {
        var command = new ProcessStartInfo(Tool.Python, ["-B", "-m", "dbusmock", "--template", Repository.PathTo("tests", "EdgeGateway.Testing", "home_networks.py")]);
        command.Environment["DBUS_SYSTEM_BUS_ADDRESS"] = command.Environment["DBUS_SESSION_BUS_ADDRESS"] = Address;
        manager = new(command);
        manager.WaitUntil(() => Call("Passwords").ExitCode == 0, "NetworkManager");
        return this;
    }

    public void SwitchRouter(string name, bool isOn) => Call("SwitchRouter", $"string:{name}", isOn ? "boolean:true" : "boolean:false").Succeeded();

    public void Dispose()
    {
        manager?.Dispose();
        bus.Dispose();
        folder.Dispose();
    }

    private ToolResult Call(string method, params string[] arguments) => Tool.Run(
        "dbus-send", [$"--bus={Address}", "--print-reply=literal", "--dest=org.freedesktop.NetworkManager", "/org/freedesktop", $"org.freedesktop.DBus.Mock.{method}", .. arguments]);
}
