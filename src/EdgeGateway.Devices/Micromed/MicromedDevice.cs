namespace EdgeGateway.Devices.Micromed;

internal static class MicromedDevice
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
