using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>Reads what <see cref="RangeEncoder"/> wrote, method for method.</summary>
internal ref struct RangeDecoder
{
    private const int LeastPadding = 4;
    private const int MostPadding = 7;

    private readonly ReadOnlySpan<byte> bytes;
    private readonly FieldOdds odds;
    private int position;
    private ulong offset;
    private ulong range = ulong.MaxValue;
    private ulong part;

    public RangeDecoder(ReadOnlySpan<byte> bytes, FieldOdds odds)
    {
        this.bytes = bytes;
        this.odds = odds;
        odds.Reset();
        offset = ((ulong)NextWord() << 32) | NextWord();
    }

    /// <summary>Which of the range's 2^<paramref name="bits"/> parts the stream lies in. <see cref="Consume"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Peek(int bits)
    {
        part = range >> bits;
        var point = offset / part;
        Corrupt.Unless(point >> bits == 0, "a code lies outside its range");
        return (uint)point;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Consume(uint start, uint size)
    {
        offset -= part * start;
        range = part * size;
        if (range <= uint.MaxValue)
        {
            offset = (offset << 32) | NextWord();
            range <<= 32;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ReadBits(int count)
    {
        var value = 0UL;
        for (var done = 0; done < count; done += 16)
        {
            var digits = Peek(Math.Min(count - done, 16));
            Consume(digits, 1);
            value |= (ulong)digits << done;
        }

        return value;
    }

    public bool ReadFlag(Field field, int slot)
    {
        var no = odds.OfFalse(field, slot);
        var flag = Peek(FieldOdds.Bits) >= no;
        Consume(flag ? no : 0, flag ? FieldOdds.Total - no : no);
        odds.Learn(field, slot, flag);
        return flag;
    }

    public ulong ReadNumber(Field field, int expectedBits)
    {
        var length = expectedBits;
        if (ReadFlag(field, 0))
        {
            var longer = expectedBits == 0 || ReadFlag(field, 1);
            var limit = longer ? 64 - expectedBits : expectedBits;
            var step = 1;
            while (step < limit && ReadFlag(field, FieldOdds.StepSlot(step, longer)))
            {
                step++;
            }

            length += longer ? step : -step;
        }

        return length == 0 ? 0 : (1UL << (length - 1)) | ReadBits(length - 1);
    }

    /// <summary>Reads a number that a valid block keeps at or below <paramref name="max"/>.</summary>
    public int ReadAtMost(Field field, int expectedBits, int max)
    {
        var value = ReadNumber(field, expectedBits);
        Corrupt.Unless(max >= 0 && value <= (ulong)max, "a parameter is out of range");
        return (int)value;
    }

    public long ReadSigned(Field field, int expectedBits)
    {
        var magnitude = (long)ReadNumber(field, expectedBits);
        return magnitude != 0 && ReadBits(1) == 1 ? -magnitude : magnitude;
    }

    /// <summary>Reads the change to a parameter that a valid block keeps between 0 and <paramref name="max"/>.</summary>
    public int ReadChanged(Field field, int previous, int max)
    {
        var value = previous + ReadSigned(field, 1);
        Corrupt.Unless((ulong)value <= (ulong)max, "a parameter is out of range");
        return (int)value;
    }

    public readonly void Finish() => Corrupt.Unless(position - bytes.Length >= LeastPadding, "bytes follow its last sample");

    private uint NextWord()
    {
        var start = position;
        position += 4;
        if (position <= bytes.Length)
        {
            return BinaryPrimitives.ReadUInt32BigEndian(bytes[start..]);
        }

        Corrupt.Unless(position - bytes.Length <= MostPadding, "it ends early");
        var word = 0u;
        for (var i = start; i < position; i++)
        {
            word = (word << 8) | (i < bytes.Length ? bytes[i] : 0u);
        }

        return word;
    }
}
