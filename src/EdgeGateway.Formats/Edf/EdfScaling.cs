using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>How one channel's samples become digital values, and the two ranges that give those their meaning.</summary>
internal sealed record EdfScaling(Channel Channel, string Unit, RawRange Digital, double PhysicalMin, double PhysicalMax)
{
    /// <summary>How far the ends of a range may move to land on values that eight characters spell exactly.</summary>
    private const int MaxNudge = 4096;

    /// <summary>In steps of the converter: a smaller error is only that of floating point.</summary>
    private const double Negligible = 1e-6;

    private static readonly string[] VoltageUnits = ["uV", "mV", "V"];

    /// <summary>The digital value for "no reading".</summary>
    public int? Invalid { get; private init; }

    /// <summary>What is taken from each integer; null where samples are requantised.</summary>
    private long? Shift { get; init; }

    /// <summary>The most that a physical value is off, in the channel's own unit.</summary>
    private double Error { get; init; }

    private double Step => (PhysicalMax - PhysicalMin) / (Digital.Max - Digital.Min);

    public static EdfScaling Choose(Channel channel, SampleType type, ChannelStatistics data, EdfVariant variant, Losses losses)
    {
        var (min, max) = data.ValidSamples > 0 ? (data.RawMin, data.RawMax) : (0, 0);
        var hasInvalid = data.ValidSamples < data.Samples;
        if (hasInvalid)
        {
            losses.Add($"{variant.Name} cannot mark invalid samples, so other programs show them as an extreme value", channel);
        }

        if (type == SampleType.Integer && channel.Kind == ChannelKind.Status && (min < variant.Range.Min || max > variant.Range.Max))
        {
            losses.Add($"Only the low {8 * variant.SampleBytes} bits of the status word are kept", channel);
            return new(channel, channel.Unit, variant.Range, variant.Range.Min, variant.Range.Max) { Shift = 0 };
        }

        var kept = type == SampleType.Integer ? KeepIntegers(channel, (long)min, (long)max, hasInvalid, variant.Range) : null;
        if (kept?.Error <= Negligible * Math.Abs(channel.Scale))
        {
            return kept;
        }

        // Integers are worth a slightly rounded scale, but not one that distorts the signal.
        var requantised = Requantise(channel, min, max, hasInvalid, variant.Range);
        if (kept?.Error <= Math.Max(requantised.Error, Math.Abs(channel.Scale) * Math.Max(0.5, (max - min) * 1e-5)))
        {
            losses.Add("The integers are unchanged, but their scale is rounded to the header's 8 characters", channel, kept.Error);
            return kept;
        }

        losses.Add($"Samples are requantised to the {8 * variant.SampleBytes}-bit integers of {variant.Name}", channel, requantised.Error);
        return requantised;
    }

    public void Convert(PaddedBlock block, int index, Span<int> digital)
    {
        if (Shift is { } shift)
        {
            var row = block.Samples.Row(index);
            var (invalidRaw, invalid) = (Channel.InvalidRaw ?? long.MaxValue, Invalid ?? 0);
            for (var i = 0; i < row.Length; i++)
            {
                digital[i] = row[i] == invalidRaw ? invalid : (int)(row[i] - shift);
            }
        }
        else
        {
            var (factor, step) = (Factor(Channel, Unit), Step);
            var invalidRaw = block.Samples.Layout.SampleType == SampleType.Integer ? Channel.InvalidRaw : null;
            for (var i = 0; i < digital.Length; i++)
            {
                var raw = block.Samples.Raw(index, i);
                digital[i] = double.IsFinite(raw) && raw != invalidRaw ? Nearest(Channel.ToPhysical(raw) * factor, step) : Invalid ?? 0;
            }
        }

        foreach (var (start, count) in block.Padding)
        {
            digital.Slice(start, count).Fill(Nearest(0, Step));
        }
    }

    private static EdfScaling? KeepIntegers(Channel channel, long min, long max, bool hasInvalid, RawRange format)
    {
        var options = new List<EdfScaling>();
        foreach (var option in Placements(channel, min, max, hasInvalid, format))
        {
            if (option.Error <= Negligible * Math.Abs(channel.Scale))
            {
                return option;
            }

            options.Add(option);
        }

        return options.MinBy(option => option.Error);
    }

    /// <summary>The ways to hold the integers, most faithful first.</summary>
    private static IEnumerable<EdfScaling> Placements(Channel channel, long min, long max, bool hasInvalid, RawRange format)
    {
        var invalid = channel.InvalidRaw >= format.Min && channel.InvalidRaw <= format.Max ? channel.InvalidRaw : null;
        var floor = format.Min + (hasInvalid && invalid is null ? 1 : 0);
        var shift = 0L;
        if (min < floor || max > format.Max)
        {
            (invalid, floor) = (null, format.Min + (hasInvalid ? 1 : 0));
            shift = channel.Range is { } range && (long)range.Max - range.Min <= format.Max - floor && range.Min <= min && max <= range.Max
                ? (long)range.Min - floor
                : min - floor - ((format.Max - floor - (max - min)) / 2);
            if (max - min > format.Max - floor)
            {
                yield break;
            }
        }

        // Just below the data rather than at the very bottom, so that the range is still free to move.
        invalid ??= hasInvalid ? (int)(min - shift - 1) : null;
        var (low, high) = (min - shift, max - shift);
        (low, high) = hasInvalid ? (Math.Min(low, invalid!.Value), Math.Max(high, invalid.Value)) : (low, high);
        (long Min, long Max)[] ranges =
        [
            .. channel.Range is { } stated ? [(stated.Min - shift, stated.Max - shift)] : Array.Empty<(long, long)>(),
            (short.MinValue, short.MaxValue),
            (format.Min, format.Max),
        ];
        foreach (var range in ranges.Where(range => range.Min >= format.Min && range.Max <= format.Max).Distinct())
        {
            foreach (var unit in UnitsFor(channel))
            {
                var factor = Factor(channel, unit);
                var tolerance = Negligible * Math.Abs(channel.Scale * factor);
                double Physical(long digital) => channel.ToPhysical(digital + shift) * factor;
                if (End(Math.Min(range.Min, low), format.Min, low, Physical, tolerance) is { } bottom
                    && End(Math.Max(range.Max, high), Math.Max(high, bottom.Digital + 1), format.Max, Physical, tolerance) is { } top
                    && bottom.Physical != top.Physical)
                {
                    yield return new(channel, unit, new(bottom.Digital, top.Digital), bottom.Physical, top.Physical)
                    {
                        Shift = shift,
                        Invalid = hasInvalid ? invalid : null,
                        Error = Math.Max(bottom.Error, top.Error) / factor,
                    };
                }
            }
        }
    }

    /// <summary>The digital value near <paramref name="wanted"/> whose physical value the header can spell best.</summary>
    private static (int Digital, double Physical, double Error)? End(long wanted, long least, long most, Func<long, double> physical, double tolerance)
    {
        (int Digital, double Physical, double Error)? best = null;
        for (var i = 0; i <= 2 * MaxNudge && !(best?.Error <= tolerance); i++)
        {
            var digital = wanted + (i % 2 == 0 ? i / 2 : -(i + 1) / 2);
            if (digital >= least && digital <= most && EdfNumber.Plain(physical(digital)) is { } spelt
                && Math.Abs(spelt - physical(digital)) is var error && !(best?.Error <= error))
            {
                best = ((int)digital, spelt, error);
            }
        }

        return best;
    }

    private static EdfScaling Requantise(Channel channel, double min, double max, bool hasInvalid, RawRange format) => UnitsFor(channel).Select(unit =>
    {
        var factor = Factor(channel, unit);
        var (first, second) = (channel.ToPhysical(min) * factor, channel.ToPhysical(max) * factor);
        var (low, high) = (Math.Min(first, second), Math.Max(first, second));
        if (!(Math.Max(-low, high) < 1e300))
        {
            throw new UserException($"Channel '{channel.Name}' has values beyond 1e300, which no EDF header can scale. Export to .csv or .egr.");
        }

        // A flat channel still needs a range, and the lowest value must stay clear of the one for "no reading".
        var margin = low == high ? (low == 0 ? 1 : Math.Abs(low) / 1000) : hasInvalid ? (high - low) / format.Max : 0;
        var scaling = new EdfScaling(channel, unit, format, EdfNumber.Outward(low - margin, -1), EdfNumber.Outward(high + margin, 1));
        return scaling with { Invalid = hasInvalid ? format.Min : null, Error = scaling.Step / 2 / factor };
    }).Aggregate((best, other) => other.Error < best.Error / 2 ? other : best);

    /// <summary>The channel's own unit first. Readers know few voltage units, so others are converted.</summary>
    private static IEnumerable<string> UnitsFor(Channel channel) => Units.MicrovoltsPer(channel.Unit) is { } own
        ? VoltageUnits.OrderBy(unit => Units.MicrovoltsPer(unit) != own)
        : [channel.Unit];

    private static double Factor(Channel channel, string unit) => Units.MicrovoltsPer(channel.Unit) / Units.MicrovoltsPer(unit) ?? 1;

    private int Nearest(double physical, double step) =>
        (int)Math.Clamp(Math.Round((physical - PhysicalMin) / step) + Digital.Min, Digital.Min + (Invalid == Digital.Min ? 1 : 0), Digital.Max);
}
