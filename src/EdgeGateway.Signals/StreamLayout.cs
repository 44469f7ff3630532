namespace EdgeGateway.Signals;

/// <summary>Channels that are sampled together, at one rate, by one clock.</summary>
internal sealed record StreamLayout(double RateHz, SampleType SampleType, IReadOnlyList<Channel> Channels)
{
    /// <summary>The device that delivers the stream, where a recording has several.</summary>
    public string? Device { get; init; }

    /// <summary>Rows of 32-bit words in a <see cref="SampleBlock"/> of this stream.</summary>
    public int Rows() => SampleType == SampleType.Float64 ? 2 * Channels.Count : Channels.Count;

    public double SecondsAt(long position) => position / RateHz;

    /// <summary>The position of the sample nearest to a time on the recording's timeline.</summary>
    public long PositionAt(double seconds) => (long)Math.Round(seconds * RateHz);
}

internal enum SampleType
{
    /// <summary>Signed integers of up to 32 bits.</summary>
    Integer,

    /// <summary>The bits of IEEE 754 singles.</summary>
    Float32,

    /// <summary>The bits of IEEE 754 doubles: channel c has its high words in row 2c and its low words in row 2c + 1.</summary>
    Float64,
}
