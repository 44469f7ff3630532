using EdgeGateway.Signals;

namespace EdgeGateway.Devices.BioSemi;

/// <summary>Which of a frame's words are recorded, and how its flags are read.</summary>
/// <param name="Eeg">Electrodes of each box; null for as many as the speed mode has.</param>
internal sealed record BioSemiSettings(int? Eeg, string Extras, int Boxes, string CmsInRange)
{
    private const double MicrovoltsPerCount = 1.0 / 32;
    private const int BankSize = 32;

    public static IReadOnlyList<(string Key, string Default)> Options { get; } = [("channels", "all"), ("extras", "ex"), ("boxes", "1"), ("cms", "high")];

    public static BioSemiSettings From(SourceSpec spec) => new(
        spec.Values["channels"] == "all" ? null : spec.WholeNumber("channels", 0, 256),
        spec.Choice("extras", "none", "ex", "all"),
        spec.WholeNumber("boxes", 1, 4),
        spec.Choice("cms", "high", "low", "ignore"));

    public bool IsCmsOutOfRange(int status) => CmsInRange == ((status & StatusBits.Cms) == 0 ? "high" : "low");

    /// <summary>The channels, each with its word in the frame. The status comes last, as in a BDF file.</summary>
    public IEnumerable<(Channel Channel, int Word)> Select(SpeedMode mode)
    {
        if (Eeg > mode.Eeg || Boxes > mode.Boxes)
        {
            throw new IOException($"In speed mode {mode.Number}, a BioSemi Mk{mode.Mark} sends at most channels={mode.Eeg},boxes={mode.Boxes}. Ask for no more, or turn its wheel.");
        }

        var inputs = new List<(string Name, ChannelKind Kind, int Word)>();
        void Add(int count, int firstWord, ChannelKind kind, Func<int, string> name) => inputs.AddRange(Enumerable.Range(0, count).Select(i => (name(i), kind, firstWord + i)));
        for (var box = 0; box < Boxes; box++)
        {
            var (first, prefix) = (SpeedMode.HeaderWords + (box * mode.BoxWords), Boxes > 1 ? $"{box + 1}-" : "");
            Add(Eeg ?? mode.Eeg, first, ChannelKind.Eeg, i => $"{prefix}{(char)('A' + (i / BankSize))}{(i % BankSize) + 1}");
            Add(Extras == "none" ? 0 : mode.Ex, first + mode.Eeg, ChannelKind.Other, i => $"{prefix}EXG{i + 1}");
            Add(Extras == "all" ? mode.Sensors : 0, first + mode.Eeg + mode.Ex, ChannelKind.Other, i => $"{prefix}Sensor{i + 1}");
        }

        Add(Extras == "all" ? mode.Analogue : 0, mode.Words - mode.Analogue, ChannelKind.Other, i => $"Ana{i + 1}");
        inputs.Add(("Status", ChannelKind.Status, 1));
        return inputs.Select((input, order) => (
            (input.Kind == ChannelKind.Status ? new Channel(input.Name, "", 1) : new(input.Name, Units.Microvolt, MicrovoltsPerCount))
                with
            { Kind = input.Kind, Range = RawRange.Signed(24), Order = order },
            input.Word));
    }
}
