namespace EdgeGateway.Devices.Ads1299;

internal static class Ads1299Device
{
    public static IReadOnlyList<SourceKind> Kinds { get; } = [];
}
