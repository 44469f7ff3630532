using EdgeGateway.Devices;
using EdgeGateway.Emulators;

namespace EdgeGateway.Gateway.Recording;

/// <summary>The real sources and the emulated ones.</summary>
internal static class SourceCatalog
{
    private static readonly SourceKind[] Kinds = [.. Sources.Kinds, .. Emulations.AsSources];

    public static string Help => $"{SpecKind.Help(Kinds)}\n{Emulations.Prefix}DEVICE  any device of the emulate command, within this process";

    public static List<(SourceKind Kind, SourceSpec Spec)> Parse(IEnumerable<string> specs) => [.. specs.Select(spec => SourceSpec.Parse(spec, Kinds))];
}
