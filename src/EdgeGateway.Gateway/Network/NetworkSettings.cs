using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Network;

internal sealed record NetworkSettings
{
    /// <summary>The Wi-Fi adapter that the console may set up. Null leaves the machine's network alone.</summary>
    public string? Interface { get; init; }

    public bool HasHotspot { get; init; } = true;

    /// <summary>How long the adapter may be without a network before it becomes a hotspot.</summary>
    public TimeSpan Fallback { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The D-Bus address at which NetworkManager is found; null for the system's.</summary>
    public string? Bus { get; init; }

    public static NetworkSettings Read(SettingsFile table) => new()
    {
        Interface = table.Text("interface"),
        HasHotspot = table.Flag("hotspot") ?? true,
        Fallback = TimeSpan.FromSeconds(table.Number("fallback_seconds", 5, 3600) ?? 60),
        Bus = table.Text("bus") is var bus && (bus is null || bus.StartsWith("unix:", StringComparison.Ordinal)) ? bus : throw table.Wrong("bus", "must be a D-Bus address that begins with unix:"),
    };
}
