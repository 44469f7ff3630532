using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>Turns a sequence of probability intervals into bytes. <see cref="RangeDecoder"/> undoes it.</summary>
internal sealed class RangeEncoder
{
    private readonly FieldOdds odds = new();
    private byte[] bytes = new byte[4096];
    private ulong low;
    private ulong range;

    public int Length { get; private set; }

    public void Reset()
    {
        (low, range, Length) = (0, ulong.MaxValue, 0);
        odds.Reset();
    }

    /// <summary>Narrows the range to <paramref name="size"/> of its 2^<paramref name="bits"/> parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(uint start, uint size, int bits)
    {
        var part = range >> bits;
        Advance(part * start);
        range = part * size;
        if (range <= uint.MaxValue)
        {
            ShiftOut();
        }
    }

    /// <summary>Writes the low <paramref name="count"/> bits at even odds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteBits(ulong value, int count)
    {
        for (; count > 0; count -= 16, value >>= 16)
        {
            var bits = Math.Min(count, 16);
            Write((uint)value & ((1u << bits) - 1), 1, bits);
        }
    }

    public bool WriteFlag(Field field, int slot, bool flag)
    {
        var no = odds.OfFalse(field, slot);
        Write(flag ? no : 0, flag ? FieldOdds.Total - no : no, FieldOdds.Bits);
        odds.Learn(field, slot, flag);
        return flag;
    }

    /// <summary>Writes how far the number's length is from the expected one, then its digits.</summary>
    public void WriteNumber(Field field, ulong value, int expectedBits)
    {
        var length = FieldOdds.BitLength(value);
        if (WriteFlag(field, 0, length != expectedBits))
        {
            var longer = expectedBits == 0 || WriteFlag(field, 1, length > expectedBits);
            var (distance, limit) = (Math.Abs(length - expectedBits), longer ? 64 - expectedBits : expectedBits);
            var step = 1;
            while (step < limit && WriteFlag(field, FieldOdds.StepSlot(step, longer), step < distance))
            {
                step++;
            }
        }

        WriteBits(value, length - 1);
    }

    public void WriteSigned(Field field, long value, int expectedBits)
    {
        WriteNumber(field, (ulong)(value < 0 ? -value : value), expectedBits);
        WriteBits(value < 0 ? 1u : 0, value == 0 ? 0 : 1);
    }

    /// <summary>Ends with the fewest bytes that stay inside the range when the decoder pads them with zeros.</summary>
    public ReadOnlySpan<byte> Finish()
    {
        var spareBytes = BitOperations.Log2(range) / 8;
        Advance((0 - low) & ((1UL << (8 * spareBytes)) - 1));
        ShiftOut();
        return bytes.AsSpan(0, Length + 4 - spareBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(ulong distance)
    {
        low += distance;
        if (low < distance)
        {
            Carry();
        }
    }

    private void Carry()
    {
        var last = Length - 1;
        while (++bytes[last] == 0)
        {
            last--;
        }
    }

    private void ShiftOut()
    {
        if (Length == bytes.Length)
        {
            Array.Resize(ref bytes, 2 * Length);
        }

        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(Length), (uint)(low >> 32));
        (low, range, Length) = (low << 32, range << 32, Length + 4);
    }
}
