using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Triggers;

/// <summary>Every kind of trigger output, by the name that a specification gives it.</summary>
internal static class TriggerOutputs
{
    private const int MaxLines = 8;

    private static readonly SpecKind Gpio = new("gpio", "Up to eight GPIO lines, lowest bit first. The pulse is in ms.")
    {
        Target = GpioLines.Target,
        Options = [("chip", GpioChip.Header), ("pulse", "10")],
    };

    private static readonly SpecKind Serial = new("serial", "A byte for the code, then a zero, as a TriggerBox takes them.")
    {
        Target = "PORT",
        Options = [("baud", "115200"), ("pulse", "10")],
    };

    public static string Help => SpecKind.Help([Gpio, Serial]);

    /// <summary>Checks the specification. The port is opened when it is first used.</summary>
    public static ITriggerOutput Open(string text, TimeProvider time, Func<string, IGpio>? chips = null)
    {
        var (kind, spec) = SourceSpec.Parse(text, [Gpio, Serial], "trigger output");
        var (name, pulse) = ($"{kind.Name}:{spec.Target}", TimeSpan.FromMilliseconds(spec.Number("pulse", 1, 10_000)));
        if (kind == Serial)
        {
            var baud = spec.WholeNumber("baud", SerialTrigger.MinBaud, SerialTrigger.MaxBaud);
            return new TriggerOutput(name, byte.MaxValue, pulse, () => PortOf(SerialLine.Open(spec.Target, baud)), time);
        }

        var (lines, chip) = (GpioLines.Of(spec, MaxLines), chips?.Invoke(spec.Values["chip"]) ?? new GpioChip(spec.Values["chip"]));
        return new TriggerOutput(name, (1 << lines.Length) - 1, pulse, () => PortOf(chip.OpenOutput(lines)), time);
    }

    private static OutputPort PortOf(SerialLine line) => new(line, code => line.Write([code]));

    private static OutputPort PortOf(IGpioOutput lines) => new(lines, code => lines.Write(code));
}
