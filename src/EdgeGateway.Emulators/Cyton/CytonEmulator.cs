namespace EdgeGateway.Emulators.Cyton;

internal static class CytonEmulator
{
    public static EmulatorKind Kind { get; } = new("cyton", "not written yet", _ => throw new NotSupportedException());
}
