namespace EdgeGateway.Emulators.Rda;

internal static class RdaEmulator
{
    public static EmulatorKind Kind { get; } = new("rda", "not written yet", _ => throw new NotSupportedException());
}
