using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Exports;

internal sealed record ExportSettings
{
    /// <summary>Where copies may go besides USB sticks, such as a mounted network share.</summary>
    public IReadOnlyList<string> Folders { get; init; } = [];

    public static ExportSettings Read(SettingsFile table) => new()
    {
        Folders = [.. table.Texts("folders").Select(folder => Path.IsPathRooted(folder) && !folder.Contains('\0', StringComparison.Ordinal)
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
            : throw table.Wrong("folders", "must be paths that begin with /"))],
    };
}
