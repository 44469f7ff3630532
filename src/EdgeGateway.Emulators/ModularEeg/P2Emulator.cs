namespace EdgeGateway.Emulators.ModularEeg;

internal static class P2Emulator
{
    public static EmulatorKind Kind { get; } = new("modulareeg", "not written yet", _ => throw new NotSupportedException());
}
