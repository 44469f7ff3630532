using EdgeGateway.Devices.Replay;
using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices;

/// <summary>Every kind of source, by the name that a specification gives it.</summary>
internal static class Sources
{
    private static readonly SourceKind[] Kinds =
    [
        SyntheticSource.Kind,
        ReplaySource.Kind,
    ];

    /// <summary>One line for each kind.</summary>
    public static string Help => string.Join('\n', Kinds.Select(kind => $"{kind.Usage}  {kind.Summary}"));

    public static ISignalSource Open(string spec, SourceOptions options)
    {
        var parsed = SourceSpec.Parse(spec, Kinds);
        return parsed.Kind.Open(parsed, options);
    }
}

internal sealed record SourceOptions
{
    /// <summary>Sources without a clock of their own deliver as fast as they are read.</summary>
    public bool FullSpeed { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;
}
