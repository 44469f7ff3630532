using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>
/// A channel in our exports. BrainVision has a resolution but no offset, so the offset goes into the samples:
/// an integer is stored as <c>raw * Factor + Shift</c>, at a resolution <c>Factor</c> times finer. That can be undone exactly.
/// </summary>
/// <param name="Factor">Zero where the channel is stored as floats that cannot be undone.</param>
internal sealed record StoredChannel(Channel Channel, int Stream, long Factor, long Shift)
{
    private const int MaxFactor = 1 << 16;
    private const double Negligible = 1e-6;

    public double Resolution => Channel.Scale == 0 ? 1 : Channel.Scale / Math.Max(1, Factor);

    /// <summary>The most that a value is off because the offset had to be rounded.</summary>
    public double OffsetError => Math.Abs((Shift * Resolution) - Channel.Offset);

    public bool IsExact => OffsetError <= Negligible * Math.Abs(Channel.Scale);

    /// <summary>The coarsest exact way to store the integers within <paramref name="range"/>, else the finest; null if they do not fit.</summary>
    public static StoredChannel? Fit(ChannelAddress address, ChannelStatistics data, RawRange range)
    {
        var (channel, best) = (address.Channel, (StoredChannel?)null);
        var (min, max) = data.ValidSamples > 0 ? (data.RawMin, data.RawMax) : (0, 0);

        // The lowest value stands for "no reading".
        var floor = range.Min + (channel.InvalidRaw is null ? 0 : 1);
        for (var factor = 1; factor <= MaxFactor && best?.IsExact != true; factor *= 2)
        {
            var shift = Math.Round(channel.Offset / channel.Scale * factor);
            if ((min * factor) + shift >= floor && (max * factor) + shift <= range.Max)
            {
                best = new(channel, address.Stream, factor, (long)shift);
            }
        }

        return best;
    }

    /// <summary>Reads <see cref="Note"/>, given the channel as the standard part of the header has it.</summary>
    public static StoredChannel Parse(string note, Channel stored)
    {
        var fields = IniFile.Fields(note, 9);
        var factor = Numbers.Parse<int>(fields[2]);
        var channel = stored with { Kind = Enum.TryParse<ChannelKind>(fields[1], out var kind) ? kind : ChannelKind.Other };
        return new(
            factor == 0 ? channel : channel with
            {
                Scale = Numbers.Parse<double>(fields[4]),
                Offset = Numbers.Parse<double>(fields[5]),
                InvalidRaw = Numbers.TryParse<int>(fields[6]),
                Range = Numbers.TryParse<int>(fields[7]) is { } min ? new(min, Numbers.Parse<int>(fields[8])) : null,
            },
            Numbers.Parse<int>(fields[0]), factor, Numbers.Parse<long>(fields[3]));
    }

    public string Note() => FormattableString.Invariant(
        $"{Stream},{Channel.Kind},{Factor},{Shift},{Channel.Scale},{Channel.Offset},{Channel.InvalidRaw},{Channel.Range?.Min},{Channel.Range?.Max}");

    /// <summary>Turns a channel's samples into the words of the file.</summary>
    public void Store(SampleBlock block, int index, BinaryFormat format, Span<int> words)
    {
        var invalid = block.Layout.SampleType == SampleType.Integer ? Channel.InvalidRaw ?? long.MaxValue : long.MaxValue;
        if (Factor != 0)
        {
            var row = block.Row(index);
            for (var i = 0; i < row.Length; i++)
            {
                var stored = (int)((row[i] * Factor) + Shift);
                words[i] = row[i] == invalid ? format.Invalid : format.IsFloat ? BitConverter.SingleToInt32Bits(stored) : stored;
            }
        }
        else if (KeepsFloats(block.Layout.SampleType))
        {
            block.Row(index).CopyTo(words);
        }
        else
        {
            for (var i = 0; i < block.Count; i++)
            {
                var raw = block.Raw(index, i);
                words[i] = raw == invalid ? format.Invalid : BitConverter.SingleToInt32Bits((float)(Channel.ToPhysical(raw) / Resolution));
            }
        }
    }

    public bool KeepsFloats(SampleType type) => type == SampleType.Float32 && Channel is { Offset: 0, Scale: not 0 };

    /// <summary>Undoes <see cref="Store"/> in place.</summary>
    public void Restore(Span<int> words, BinaryFormat format)
    {
        if (Factor == 0 || (this is { Factor: 1, Shift: 0, Channel.InvalidRaw: null } && !format.IsFloat))
        {
            return;
        }

        foreach (ref var word in words)
        {
            word = word == format.Invalid && Channel.InvalidRaw is { } invalid ? invalid
                : (int)(((format.IsFloat ? (long)BitConverter.Int32BitsToSingle(word) : word) - Shift) / Factor);
        }
    }
}

/// <param name="Integers">The integers that the format holds exactly.</param>
/// <param name="Invalid">The word that our exports store for "no reading".</param>
internal sealed record BinaryFormat(string Name, int Bytes, RawRange Integers, int Invalid)
{
    public static BinaryFormat Int16 { get; } = new("INT_16", 2, RawRange.Signed(16), short.MinValue);

    public static BinaryFormat Int32 { get; } = new("INT_32", 4, RawRange.Signed(32), int.MinValue);

    public static BinaryFormat Float32 { get; } = new("IEEE_FLOAT_32", 4, RawRange.Signed(25), BitConverter.SingleToInt32Bits(float.NaN));

    public bool IsFloat => ReferenceEquals(this, Float32);
}
