namespace EdgeGateway.Emulators.Ads1299;

internal static class Ads1299Emulator
{
    public static EmulatorKind Kind { get; } = new("ads1299", "not written yet", _ => throw new NotSupportedException());
}
