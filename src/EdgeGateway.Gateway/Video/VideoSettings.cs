using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Video;

internal sealed record VideoSettings
{
    public static VideoSettings Read(SettingsFile table) => table.Keys.Any() ? throw table.Wrong(table.Keys.First(), "is not a setting") : new();
}
