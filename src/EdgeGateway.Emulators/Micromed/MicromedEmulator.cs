namespace EdgeGateway.Emulators.Micromed;

internal static class MicromedEmulator
{
    public static EmulatorKind Kind { get; } = new("micromed", "not written yet", _ => throw new NotSupportedException());
}
