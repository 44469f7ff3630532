using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>
/// Codes residuals under a Student's t distribution of any centre and scale.
/// Its density is rational, so the tables come from integer arithmetic alone.
/// </summary>
internal sealed class Distribution
{
    /// <summary>Table cells in one unit of scale, which is the mean distance from the centre.</summary>
    public const int CellsPerScale = 32;

    /// <summary>Table cells on each side of the centre.</summary>
    public const int Reach = 16 * CellsPerScale;

    private const int Bits = 22;
    private const int Escape = 256;
    private const int Symbols = (2 * Escape) + 1;
    private const int Mass = (1 << Bits) - Symbols;
    private const int CellBits = 11;
    private const int GuessBits = 10;
    private const int EscapeBits = 10;

    private readonly int[] cumulative = new int[(2 * Reach) + 2];
    private readonly int[] quantiles = new int[(1 << GuessBits) + 1];

    /// <summary>The density is (width / (width + x²))^(2^squarings), with x in half cells.</summary>
    private Distribution(long width, int squarings)
    {
        var sums = new long[(2 * Reach) + 1];
        for (var cell = 0; cell < 2 * Reach; cell++)
        {
            long x = (2 * (cell - Reach)) + 1;
            var density = (width << 30) / (width + (x * x));
            for (var i = 0; i < squarings; i++)
            {
                density = (density * density) >> 30;
            }

            sums[cell + 1] = sums[cell] + density;
        }

        for (var cell = 0; cell < cumulative.Length; cell++)
        {
            cumulative[cell] = (int)(sums[Math.Min(cell, 2 * Reach)] * Mass / sums[^1]);
        }

        for (int i = 0, cell = 0; i < quantiles.Length; i++)
        {
            var point = Math.Clamp((i << (Bits - GuessBits)) - Escape, Escape, Mass - Escape);
            while (cumulative[cell + 1] <= point)
            {
                cell++;
            }

            quantiles[i] = ((cell - Reach) << CellBits) + (((point - cumulative[cell]) << CellBits) / (cumulative[cell + 1] - cumulative[cell]));
        }
    }

    /// <summary>From heavy tails to nearly normal: 3, 7, 15 and 63 degrees of freedom.</summary>
    public static Distribution[] Shapes { get; } = [new(10_100, 1), new(35_500, 2), new(86_900, 3), new(395_700, 5)];

    /// <summary>The probability of the cell that lies <paramref name="cell"/> cells from the centre.</summary>
    public double Probability(int cell) => (cumulative[Reach + cell + 1] - cumulative[Reach + cell] + 0.25) / Mass;

    /// <summary>Writes a residual whose centre is <paramref name="fraction"/>. Centre and scale are in 256ths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(RangeEncoder coder, int residual, int fraction, long scale)
    {
        var bins = new Bins(fraction, scale);
        var symbol = Math.Clamp(residual >> bins.Shift, -Escape, Escape);
        var start = Below(symbol, bins);
        coder.Write(start, Below(symbol + 1, bins) - start, Bits);
        if (Math.Abs(symbol) == Escape)
        {
            coder.WriteNumber(Field.Escape, (ulong)Math.Abs((long)(residual >> bins.Shift) - symbol), EscapeBits);
        }

        coder.WriteBits((uint)residual, bins.Shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(ref RangeDecoder coder, int fraction, long scale)
    {
        var bins = new Bins(fraction, scale);
        var point = coder.Peek(Bits);
        var symbol = Guess(point, bins);
        var (start, end) = (Below(symbol, bins), Below(symbol + 1, bins));
        while (point < start && symbol > -Escape)
        {
            (start, end) = (Below(--symbol, bins), start);
        }

        while (point >= end && symbol < Escape)
        {
            (start, end) = (end, Below(++symbol + 1, bins));
        }

        Corrupt.Unless(point - start < end - start, "a code belongs to no sample");
        coder.Consume(start, end - start);
        if (Math.Abs(symbol) == Escape)
        {
            symbol += Math.Sign(symbol) * coder.ReadAtMost(Field.Escape, EscapeBits, int.MaxValue);
        }

        return (symbol << bins.Shift) | (int)coder.ReadBits(bins.Shift);
    }

    /// <summary>The mass below a symbol. Every symbol has one part besides its share, so that all can be coded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Below(int symbol, Bins bins)
    {
        var distance = (int)((((symbol << 8) - bins.Centre) * bins.Reciprocal) >> 12);
        var place = Math.Clamp(distance + (Reach << CellBits), 0, (2 * Reach) << CellBits);
        var (left, right) = (cumulative[place >> CellBits], cumulative[(place >> CellBits) + 1]);
        return (uint)(left + (((right - left) * (place & ((1 << CellBits) - 1))) >> CellBits) + symbol + Escape);
    }

    /// <summary>Where the search for a symbol starts. It affects only speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Guess(uint point, Bins bins)
    {
        const int Rest = Bits - GuessBits;
        var (left, right) = (quantiles[point >> Rest], quantiles[(point >> Rest) + 1]);
        var distance = left + (((long)(right - left) * (point & ((1 << Rest) - 1))) >> Rest);
        return Math.Clamp((int)(((distance * bins.Scale) >> 16) + bins.Centre) >> 8, -Escape, Escape);
    }

    /// <summary>Groups 2^Shift residuals into one symbol, so that the scale stays below 16 symbols.</summary>
    private readonly struct Bins
    {
        public readonly int Shift;
        public readonly int Centre;
        public readonly uint Scale;
        public readonly long Reciprocal;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Bins(int fraction, long scale)
        {
            Shift = BitOperations.Log2((ulong)scale | (1 << 11)) - 11;
            Centre = (fraction + 128) >> Shift;
            Scale = (uint)(scale >> Shift);
            Reciprocal = (1u << 28) / Scale;
        }
    }
}
