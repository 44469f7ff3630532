using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Network;

internal sealed record NetworkSettings
{
    public static NetworkSettings Read(SettingsFile table) => table.Keys.Any() ? throw table.Wrong(table.Keys.First(), "is not a setting") : new();
}
