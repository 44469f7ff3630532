namespace EdgeGateway.Signals;

/// <summary>One input of a device. A physical value is <c>raw * Scale + Offset</c>, in <see cref="Unit"/>.</summary>
internal sealed record Channel(string Name, string Unit, double Scale, double Offset = 0)
{
    public ChannelKind Kind { get; init; }

    /// <summary>The converter's range, where the source states one. It never comes from the data.</summary>
    public RawRange? Range { get; init; }

    /// <summary>The raw value with which the source says "no reading", if it has one.</summary>
    public int? InvalidRaw { get; init; }

    /// <summary>Sorts channels across streams as the source listed them. Ties keep stream order.</summary>
    public int Order { get; init; }

    public string? Reference { get; init; }

    public string? Transducer { get; init; }

    public string? Prefilter { get; init; }

    public double ToPhysical(double raw) => (raw * Scale) + Offset;
}

/// <summary>Both ends are included.</summary>
internal readonly record struct RawRange(int Min, int Max)
{
    public static RawRange Signed(int bits) => new((int)(-1L << (bits - 1)), (int)((1L << (bits - 1)) - 1));
}

internal enum ChannelKind
{
    Other,
    Eeg,
    Ecg,
    Eog,
    Emg,

    /// <summary>Bits rather than a measurement, such as a trigger word: never filtered or rescaled.</summary>
    Status,
}
