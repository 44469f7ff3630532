namespace EdgeGateway.Emulators.Lsl;

internal static class LslEmulator
{
    public static EmulatorKind Kind { get; } = new("lsl", "not written yet", _ => throw new NotSupportedException());
}
