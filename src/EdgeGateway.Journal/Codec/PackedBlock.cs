using System.Buffers;
using System.Buffers.Binary;

namespace EdgeGateway.Journal.Codec;

/// <summary>The fallback for what cannot be predicted: every word as its distance from the least, at one width.</summary>
internal readonly record struct PackedBlock(int Least, int Width)
{
    private const int HeaderBytes = 5;

    public static PackedBlock For(ReadOnlySpan<int> words)
    {
        var (least, most) = words.IsEmpty ? (0, 0) : Vectors.Extremes(words);
        return new(least, FieldOdds.BitLength((uint)(most - least)));
    }

    public static void Read(ReadOnlySpan<byte> coded, Span<int> words)
    {
        Corrupt.Unless(coded.Length >= HeaderBytes, "it ends early");
        var packing = new PackedBlock(BinaryPrimitives.ReadInt32LittleEndian(coded[1..]), coded[0]);
        Corrupt.Unless(coded.Length == packing.Size(words.Length), "its length does not match its samples");
        var (pending, bits, next) = (0UL, 0, HeaderBytes);
        foreach (ref var word in words)
        {
            for (; bits < packing.Width; bits += 8)
            {
                pending |= (ulong)coded[next++] << bits;
            }

            word = packing.Least + (int)(pending & ((1UL << packing.Width) - 1));
            (pending, bits) = (pending >> packing.Width, bits - packing.Width);
        }
    }

    public int Size(int words) => HeaderBytes + (int)((((long)words * Width) + 7) / 8);

    public void Write(ReadOnlySpan<int> words, IBufferWriter<byte> output)
    {
        var coded = output.GetSpan(Size(words.Length));
        coded[0] = (byte)Width;
        BinaryPrimitives.WriteInt32LittleEndian(coded[1..], Least);
        var (pending, bits, next) = (0UL, 0, HeaderBytes);
        foreach (var word in words)
        {
            pending |= (ulong)(uint)(word - Least) << bits;
            for (bits += Width; bits >= 8; bits -= 8, pending >>= 8)
            {
                coded[next++] = (byte)pending;
            }
        }

        if (bits > 0)
        {
            coded[next++] = (byte)pending;
        }

        output.Advance(next);
    }
}
