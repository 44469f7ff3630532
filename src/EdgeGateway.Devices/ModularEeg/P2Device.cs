namespace EdgeGateway.Devices.ModularEeg;

internal static class P2Device
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
