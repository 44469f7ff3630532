using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Sharing;

internal sealed record SharingSettings
{
    /// <summary>Serves floats; null for no RDA server.</summary>
    public int? RdaPort { get; init; }

    public static SharingSettings Read(SettingsFile table) => table.Keys.Any() ? throw table.Wrong(table.Keys.First(), "is not a setting") : new();
}
