using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Network;

internal sealed partial record Endpoint(string Host, int Port)
{
    /// <summary>Reads HOST:PORT, where an IPv6 address goes in brackets.</summary>
    public static Endpoint Parse(string text, SpecKind kind, int? defaultPort = null)
    {
        var match = Form().Match(text.Trim());
        var port = match.Groups["port"].Success ? int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture) : defaultPort;
        return match.Success && port is >= 1 and <= IPEndPoint.MaxPort
            ? new(match.Groups["host"].Value, port.Value)
            : throw new UsageException($"'{text}' is no address with a port from 1 to {IPEndPoint.MaxPort}. Use {kind.Usage}");
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    [GeneratedRegex(@"^(\[(?<host>[\w:.%]{2,64})\]|(?<host>[\w.-]{1,253}))(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex Form();
}
