using EdgeGateway.Signals;
using EdgeGateway.Signals.Filters;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Http.Review;

/// <summary>A montage with its filters. Channels are counted from 0 in the recording's order, as their names need not differ.</summary>
/// <param name="References">Sets of channels whose mean a line may subtract.</param>
internal sealed record Derivation(IReadOnlyList<DerivedLine> Lines, IReadOnlyList<IReadOnlyList<int>>? References = null)
{
    private const int MaxLines = RecordingHeader.MaxChannels;
    private const int MaxTerms = 4 * MaxLines;

    public Derivation ValidatedFor(IReadOnlyList<ChannelAddress> channels)
    {
        if (Lines is not { Count: <= MaxLines } || Lines.Contains(null) || References?.Contains(null) == true || References?.Sum(set => set.Count) > MaxTerms)
        {
            throw new UsageException($"A page needs a list of up to {MaxLines} lines, with up to {MaxTerms} channels in its references.");
        }

        foreach (var line in Lines)
        {
            if (line.Reference is { } number && References?.ElementAtOrDefault(number) is not { Count: > 0 })
            {
                throw new UsageException($"Reference {number} is missing or empty.");
            }

            var plus = At(line.Channel);
            if (MinusOf(line).Select(At).Any(minus => minus.Stream != plus.Stream || minus.Channel.InMicrovolts().Unit != plus.Channel.InMicrovolts().Unit))
            {
                throw new UsageException($"The reference of {plus.Channel.Name} has a channel of another device, rate or unit.");
            }

            if (!line.Corners().All(hz => hz >= DerivedLine.LowestHz))
            {
                throw new UsageException($"A filter's frequency must be 0 (off) or at least {DerivedLine.LowestHz} Hz.");
            }
        }

        return this;

        ChannelAddress At(int channel) => channel >= 0 && channel < channels.Count ? channels[channel] : throw new UsageException($"There is no channel {channel}: the recording has {channels.Count}, counted from 0.");
    }

    public IReadOnlyList<int> MinusOf(DerivedLine line) => line.Reference is { } number ? References![number] : [];
}

/// <summary>A filter is off at 0 Hz, and where the rate is too low for it.</summary>
internal sealed record DerivedLine(int Channel, int? Reference = null, double HighPassHz = 0, double LowPassHz = 0, double NotchHz = 0)
{
    public const double LowestHz = 0.001;

    private const double LongestSettlingSeconds = 120;
    private const double NotchSettlingSeconds = 1.5;

    /// <summary>After three periods of its corner, either Butterworth filter has forgotten all but a thousandth of how it began.</summary>
    public double SettlingSeconds() => Corners().Select(hz => Math.Clamp(3 / hz, NotchSettlingSeconds, LongestSettlingSeconds)).DefaultIfEmpty().Max();

    public IEnumerable<double> Corners() => new[] { HighPassHz, LowPassHz, NotchHz }.Where(hz => hz != 0);

    public List<Biquad> FiltersAt(double rateHz) => new MonitorSettings { HighPassHz = HighPassHz, LowPassHz = LowPassHz, MainsHz = NotchHz }.FiltersFor("", rateHz);
}
