using System.Net;
using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Http;

internal sealed record ConsoleSettings
{
    public IPAddress Bind { get; init; } = IPAddress.Loopback;

    /// <summary>Null for no console.</summary>
    public int? Port { get; init; }

    /// <summary>Has browsers pair on loopback too: for a kiosk, or behind a proxy.</summary>
    public bool AlwaysPairs { get; init; }

    /// <summary>Host names by which the console is reached, besides its addresses and names under .local.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    public bool NeedsPairing => AlwaysPairs || !IPAddress.IsLoopback(Bind);

    public static ConsoleSettings Read(SettingsFile table) => new()
    {
        Port = table.WholeNumber("port", 1, IPEndPoint.MaxPort),
        Bind = table.Text("bind") is not { } text ? IPAddress.Loopback : IPAddress.TryParse(text, out var address) ? address : throw table.Wrong("bind", "must be an IP address, such as 0.0.0.0"),
        AlwaysPairs = table.Flag("always_pair") ?? false,
        Names = table.Texts("names") is var names && names.All(name => Uri.CheckHostName(name) == UriHostNameType.Dns) ? names : throw table.Wrong("names", "must be host names, with no scheme or port"),
    };
}
