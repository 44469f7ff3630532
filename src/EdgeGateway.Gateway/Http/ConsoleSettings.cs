using System.Net;
using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Http;

internal sealed record ConsoleSettings
{
    public IPAddress Bind { get; init; } = IPAddress.Loopback;

    /// <summary>Null for no console.</summary>
    public int? Port { get; init; }

    public static ConsoleSettings Read(SettingsFile table) => new()
    {
        Port = table.WholeNumber("port", 1, IPEndPoint.MaxPort),
        Bind = table.Text("bind") is not { } text ? IPAddress.Loopback : IPAddress.TryParse(text, out var address) ? address : throw table.Wrong("bind", "must be an IP address, such as 0.0.0.0"),
    };
}
