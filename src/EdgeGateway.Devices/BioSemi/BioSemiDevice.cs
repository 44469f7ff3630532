namespace EdgeGateway.Devices.BioSemi;

internal static class BioSemiDevice
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
