namespace EdgeGateway.Journal.Codec;

/// <summary>
/// Places where a channel jumps and then stands still, as a railed input, a status word or a glitch does.
/// They are listed, and count as zeros for prediction, so that a jump neither spoils the fit nor echoes through it.
/// </summary>
internal sealed class Holds
{
    private const int TypicalLengthBits = 6;

    private readonly List<int> jumps = [];

    /// <summary>The differences before, between and after the holds. A stretch may be empty.</summary>
    public List<(int Start, int End)> Moving { get; } = [];

    public int MovingCount { get; private set; }

    /// <summary>The first difference of the hold that follows a stretch. Its others are zero.</summary>
    public int JumpAfter(int stretch) => jumps[stretch];

    public void Clear()
    {
        Moving.Clear();
        jumps.Clear();
        MovingCount = 0;
    }

    /// <summary>Adds a stretch and the jump that ends it. The last stretch has none.</summary>
    public void Add(int start, int end, int jump = 0)
    {
        Moving.Add((start, end));
        jumps.Add(jump);
        MovingCount += end - start;
    }

    public void Write(RangeEncoder coder)
    {
        coder.WriteNumber(Field.Holds, (ulong)(Moving.Count - 1), 0);
        for (var i = 0; i < Moving.Count - 1; i++)
        {
            coder.WriteNumber(Field.HoldGap, (ulong)(Moving[i].End - Moving[i].Start), 0);
            coder.WriteSigned(Field.Jump, jumps[i], LastJumpBits(i));
            coder.WriteNumber(Field.HoldLength, (ulong)(Moving[i + 1].Start - Moving[i].End - 1), TypicalLengthBits);
        }
    }

    public void Read(ref RangeDecoder coder, int length)
    {
        Clear();
        var start = 0;
        for (int i = 0, holds = coder.ReadAtMost(Field.Holds, 0, length); i < holds; i++)
        {
            var end = start + coder.ReadAtMost(Field.HoldGap, 0, length - start);
            Add(start, end, (int)coder.ReadSigned(Field.Jump, LastJumpBits(i)));
            start = end + 1 + coder.ReadAtMost(Field.HoldLength, TypicalLengthBits, length - end - 1);
        }

        Add(start, length);
    }

    private int LastJumpBits(int hold) => hold == 0 ? 0 : FieldOdds.MagnitudeBits(jumps[hold - 1]);
}
