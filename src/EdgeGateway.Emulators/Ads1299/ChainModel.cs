namespace EdgeGateway.Emulators.Ads1299;

/// <summary>Chips on one select line and one clock, each shifting its frame into the one before it.</summary>
/// <param name="speed">Of their oscillator, where 1 is nominal.</param>
internal sealed class ChainModel(IReadOnlyList<ChipModel> chips, double speed)
{
    private readonly byte[] output = new byte[chips.Count * ChipModel.FrameBytes];
    private double? firstAt;
    private long next;
    private long? unsampled;
    private int shifted;

    public IReadOnlyList<ChipModel> Chips => chips;

    public double NextAt => chips[0].IsConverting ? firstAt!.Value + (next * Period) : double.PositiveInfinity;

    public double? FirstAt => firstAt;

    private double Period => 1 / (chips[0].RateHz * speed);

    /// <summary>The new frame replaces whatever was being shifted out.</summary>
    public void Convert() => (unsampled, shifted) = (next++, 0);

    public byte Exchange(byte input, double now)
    {
        if (unsampled is { } number)
        {
            for (var i = 0; i < chips.Count; i++)
            {
                chips[i].Sample(number, output.AsSpan(i * ChipModel.FrameBytes));
            }

            unsampled = null;
        }

        var (wasConverting, data) = (chips[0].IsConverting, chips[0].IsContinuous && shifted < output.Length ? output[shifted] : (byte)0);
        shifted++;
        for (var i = 1; i < chips.Count; i++)
        {
            chips[i].Hear(input);
        }

        var answer = chips[0].Hear(input);
        if (chips[0].IsConverting && !wasConverting)
        {
            // The filter settles for four periods. The numbers run on across a stop, so that a test can measure the gap.
            firstAt ??= now + (4 * Period);
            next = (long)Math.Round(((now - firstAt.Value) / Period) + 4);
        }

        return answer ?? data;
    }
}
