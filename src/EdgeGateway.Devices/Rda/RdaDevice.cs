namespace EdgeGateway.Devices.Rda;

internal static class RdaDevice
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
