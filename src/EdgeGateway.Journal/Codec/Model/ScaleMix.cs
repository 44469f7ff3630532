namespace EdgeGateway.Journal.Codec;

/// <summary>How a channel weighs the clues to the size of its next error. Each channel starts from the one before.</summary>
internal sealed class ScaleMix
{
    public const int MaxLevelCode = 143;
    public const int MaxWeightCode = 15;
    public const int WeightBits = 7;
    public const int Clues = (int)Clue.Slope + 1;

    private static readonly int[] Initial = [4, 6, 7, 3, 4, 0];

    private readonly int[] codes = new int[Clues + 1];
    private readonly int[] written = new int[Clues + 1];
    private int writtenLevel;

    public int LevelCode { get; set; }

    /// <summary>The channel's mean error in 256ths.</summary>
    public long Level => (4L + (LevelCode & 3)) << (LevelCode >> 2);

    /// <summary>An index into <see cref="Distribution.Shapes"/>.</summary>
    public ref int Shape => ref codes[Clues];

    /// <summary>The square root of a clue's weight.</summary>
    public ref int Code(Clue clue) => ref codes[(int)clue];

    /// <summary>In 128ths.</summary>
    public int Weight(Clue clue) => Code(clue) * Code(clue);

    public void Reset()
    {
        Initial.CopyTo(codes, 0);
        Shape = 2;
        codes.CopyTo(written, 0);
        LevelCode = writtenLevel = 32;
    }

    public void Write(RangeEncoder coder)
    {
        coder.WriteSigned(Field.Level, LevelCode - writtenLevel, 1);
        writtenLevel = LevelCode;
        if (coder.WriteFlag(Field.Choice, Choice.NewMix, !codes.AsSpan().SequenceEqual(written)))
        {
            for (var i = 0; i < codes.Length; i++)
            {
                coder.WriteSigned(Field.Weight, codes[i] - written[i], 1);
                written[i] = codes[i];
            }
        }
    }

    public void Read(ref RangeDecoder coder)
    {
        LevelCode = coder.ReadChanged(Field.Level, LevelCode, MaxLevelCode);
        if (coder.ReadFlag(Field.Choice, Choice.NewMix))
        {
            for (var i = 0; i < codes.Length; i++)
            {
                codes[i] = coder.ReadChanged(Field.Weight, codes[i], i < Clues ? MaxWeightCode : Distribution.Shapes.Length - 1);
            }
        }
    }
}

internal enum Clue
{
    /// <summary>The channel's mean error.</summary>
    Level,

    /// <summary>Its last few errors.</summary>
    Recent,

    /// <summary>Its last few dozen errors.</summary>
    Lasting,

    /// <summary>The earlier channels' errors at this sample.</summary>
    OthersNow,

    /// <summary>The earlier channels' errors around this sample.</summary>
    OthersAround,

    /// <summary>The size of the predicted difference.</summary>
    Slope,
}
