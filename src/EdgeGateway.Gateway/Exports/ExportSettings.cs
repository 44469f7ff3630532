using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Exports;

internal sealed record ExportSettings
{
    public static ExportSettings Read(SettingsFile table) => table.Keys.Any() ? throw table.Wrong(table.Keys.First(), "is not a setting") : new();
}
