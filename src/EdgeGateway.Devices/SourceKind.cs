using EdgeGateway.Signals;

namespace EdgeGateway.Devices;

internal sealed record SourceKind(string Name, string Summary, Func<SourceSpec, SourceOptions, ISignalSource> Open)
{
    /// <summary>What must follow the colon, such as FILE or HOST:PORT; null where the kind takes only options.</summary>
    public string? Target { get; init; }

    public IReadOnlyList<(string Key, string Default)> Options { get; init; } = [];

    public string Usage =>
        $"{Name}:{string.Join(',', Options.Select(option => $"{option.Key}={option.Default}").Prepend(Target).OfType<string>())}";
}
