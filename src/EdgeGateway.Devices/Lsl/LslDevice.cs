namespace EdgeGateway.Devices.Lsl;

internal static class LslDevice
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
