namespace EdgeGateway.Devices.Cyton;

internal static class CytonDevice
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
