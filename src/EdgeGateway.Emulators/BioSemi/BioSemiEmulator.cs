namespace EdgeGateway.Emulators.BioSemi;

internal static class BioSemiEmulator
{
    public static EmulatorKind Kind { get; } = new("biosemi", "not written yet", _ => throw new NotSupportedException());
}
