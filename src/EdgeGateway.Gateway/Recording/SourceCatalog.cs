using EdgeGateway.Devices;
using EdgeGateway.Emulators;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Recording;

internal static class SourceCatalog
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [.. Sources.Kinds, .. Emulations.AsSources];

    public static string Help => $"{SpecKind.Help(Kinds)}\n{Emulations.Prefix}DEVICE  any device of the emulate command, within this process";

    public static ISignalSource Open(string spec, SourceOptions options)
    {
        var (kind, parsed) = SourceSpec.Parse(spec, Kinds);
        return kind.Open(parsed, options);
    }
}
