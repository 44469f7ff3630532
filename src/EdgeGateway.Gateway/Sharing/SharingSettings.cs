using System.Net;
using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Sharing;

internal sealed record SharingSettings
{
    private const double UsualMicrovolts = 0.5;

    public IPAddress RdaBind { get; init; } = IPAddress.Loopback;

    /// <summary>Serves floats; null for none.</summary>
    public int? RdaPort { get; init; }

    public int? RdaInt16Port { get; init; }

    /// <summary>The step of a voltage that has to be rounded to fit 16 bits.</summary>
    public double RdaInt16Microvolts { get; init; } = UsualMicrovolts;

    /// <summary>Null for no LSL outlet.</summary>
    public string? LslName { get; init; }

    public static SharingSettings Read(SettingsFile table)
    {
        var settings = new SharingSettings
        {
            RdaBind = table.Text("rda_bind") is not { } text ? IPAddress.Loopback
                : IPAddress.TryParse(text, out var address) ? address : throw table.Wrong("rda_bind", "must be an IP address, such as 0.0.0.0"),
            RdaPort = table.WholeNumber("rda_port", 1, IPEndPoint.MaxPort),
            RdaInt16Port = table.WholeNumber("rda_int16_port", 1, IPEndPoint.MaxPort),
            RdaInt16Microvolts = table.Number("rda_int16_microvolts", 0.001, 1000) ?? UsualMicrovolts,
            LslName = table.Text("lsl_name"),
        };
        return settings.RdaPort is not null && settings.RdaPort == settings.RdaInt16Port ? throw table.Wrong("rda_int16_port", "must differ from rda_port")
            : settings.LslName is { } name && (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl)) ? throw table.Wrong("lsl_name", "must be one line of text")
            : settings;
    }
}
