using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Formats.Scp;

/// <summary>The code tables of section 2. Data is read from each byte's highest bit; tables store a prefix's first bit lowest.</summary>
internal sealed class ScpHuffman
{
    private const int DefaultTableCount = 19999, CodeBytes = 9, MaxPrefixBits = 32;

    private readonly List<Dictionary<(int Bits, uint Prefix), Code>> tables = [];

    public ScpHuffman(ReadOnlySpan<byte> section)
    {
        var count = ReadUInt16LittleEndian(Take(ref section, 2));
        if (count == DefaultTableCount)
        {
            tables.Add(DefaultTable());
            return;
        }

        do
        {
            var table = new Dictionary<(int, uint), Code>();
            for (int codes = ReadUInt16LittleEndian(Take(ref section, 2)); codes > 0; codes--)
            {
                var entry = Take(ref section, CodeBytes);
                var (bits, code) = (entry[0], new Code(entry[1] - entry[0], ReadInt16LittleEndian(entry[3..]), SwitchesTable: entry[2] == 0));
                if (bits > MaxPrefixBits || code.ValueBits is < 0 or > 32 || (code.SwitchesTable ? bits == 0 || code.Value < 1 || code.Value > count : entry[1] == 0))
                {
                    throw new InvalidDataException($"Huffman table {tables.Count + 1} holds an impossible code.");
                }

                table[(bits, (uint)(ReadUInt32LittleEndian(entry[5..]) & ((1L << bits) - 1)))] = code;
            }

            tables.Add(table);
        }
        while (tables.Count < count);
    }

    /// <returns>How many values the data held, up to the length of <paramref name="values"/>.</returns>
    public int Decode(ReadOnlySpan<byte> data, Span<int> values)
    {
        var (table, at, end, count) = (tables[0], 0, 8 * data.Length, 0);
        while (count < values.Length)
        {
            Code code;
            for (var (bits, prefix) = (0, 0u); !table.TryGetValue((bits, prefix), out code); bits++)
            {
                if (at == end)
                {
                    return count;
                }

                prefix |= bits < MaxPrefixBits ? (uint)Bit(data, at++) << bits : throw new InvalidDataException("The rhythm data holds a code that is in no Huffman table.");
            }

            if (code.SwitchesTable)
            {
                table = tables[code.Value - 1];
                continue;
            }

            if (at + code.ValueBits > end)
            {
                break;
            }

            var value = code.ValueBits == 0 ? code.Value : -Bit(data, at);
            for (var i = 0; i < code.ValueBits; i++)
            {
                value = (value << 1) | Bit(data, at++);
            }

            values[count++] = value;
        }

        return count;
    }

    private static int Bit(ReadOnlySpan<byte> data, int at) => (data[at >> 3] >> (7 - (at & 7))) & 1;

    private static ReadOnlySpan<byte> Take(ref ReadOnlySpan<byte> section, int length)
    {
        var taken = length <= section.Length ? section[..length] : throw new InvalidDataException("Section 2 is too short for its Huffman tables.");
        section = section[length..];
        return taken;
    }

    /// <summary>0 is zero; n ones, a zero and a sign bit are ±n up to 8; two 10-bit prefixes announce 8 and 16 plain bits.</summary>
    private static Dictionary<(int, uint), Code> DefaultTable()
    {
        var table = new Dictionary<(int, uint), Code> { [(1, 0)] = new(0, 0), [(10, 0x1FF)] = new(8, 0), [(10, 0x3FF)] = new(16, 0) };
        for (var n = 1; n <= 8; n++)
        {
            var ones = (1u << n) - 1;
            table[(n + 2, ones)] = new(0, n);
            table[(n + 2, ones | (2u << n))] = new(0, -n);
        }

        return table;
    }

    /// <param name="ValueBits">Bits after the prefix that hold a signed value, which then replaces <paramref name="Value"/>.</param>
    /// <param name="Value">The decoded value, or the number of the table to switch to.</param>
    private readonly record struct Code(int ValueBits, int Value, bool SwitchesTable = false);
}
