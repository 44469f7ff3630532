using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Devices.Discovery;

namespace EdgeGateway.Gateway.Commands;

internal static class DevicesCommand
{
    public static Command Create() => new Command("devices", "List what is plugged in, and how to name it. Nothing is sent to any port") { CommonOptions.Json }.Does((parsed, _) =>
    {
        var devices = new DeviceScan(SystemTree.Real).All();
        if (parsed.GetValue(CommonOptions.Json))
        {
            Reports.Print([.. devices.Select(ListedDevice.Of)], Reports.Default.ListListedDevice);
            return;
        }

        Console.WriteLine(CommandRunner.Printable(string.Join('\n', devices.SelectMany(Lines).DefaultIfEmpty("Nothing was found. Sources on the network are not searched for. Try the doctor command."))));
    });

    private static IEnumerable<string> Lines(FoundDevice device) =>
    [
        $"{device.Node}  {device.Description}{(device.UsbId is null ? "" : $" ({device.UsbId})")}",
        .. device.Sources.Select(source => $"    --source {source}"),
        .. device.Trigger is null ? [] : (string[])[$"    --trigger {device.Trigger}"],
    ];
}

internal sealed record ListedDevice(string Link, string Path, string Node, string Description, string? UsbId, IReadOnlyList<string> Sources, string? Trigger)
{
    public static ListedDevice Of(FoundDevice found) => new(found.Link.ToString().ToLowerInvariant(), found.Path, found.Node, found.Description, found.UsbId, found.Sources, found.Trigger);
}
