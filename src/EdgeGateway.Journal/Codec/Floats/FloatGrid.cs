namespace EdgeGateway.Journal.Codec;

/// <summary>
/// Evenly spaced values, (index × Unit + Origin) × 2^Exponent. A float is sent as the index of the nearest one,
/// which is predicted like any integer, and a correction to its bits.
/// </summary>
internal readonly record struct FloatGrid(long Unit, long Origin, int Exponent)
{
    public const int MaxUnitBits = 62;

    private const int ExponentBias = 2048;
    private const int ExponentBits = 12;

    public static FloatGrid Integers => new(1, 0, 0);

    /// <summary>The fewer bits a float has below the grid, the likelier it lies on it.</summary>
    public static int OffGridSlot(int correctionBits, int lastWasOff) => (2 * Math.Min(correctionBits, 5)) + lastWasOff;

    public static FloatGrid Read(ref RangeDecoder coder)
    {
        var exponent = (int)coder.ReadBits(ExponentBits) - ExponentBias;
        var unit = coder.ReadNumber(Field.Unit, 1);
        Corrupt.Unless(unit is > 0 and < 1UL << MaxUnitBits, "a grid's unit is out of range");
        return new((long)unit, coder.ReadSigned(Field.Origin, 0), exponent);
    }

    public void Write(RangeEncoder coder)
    {
        coder.WriteBits((ulong)(Exponent + ExponentBias), ExponentBits);
        coder.WriteNumber(Field.Unit, (ulong)Unit, 1);
        coder.WriteSigned(Field.Origin, Origin, 0);
    }

    /// <summary>Rounds a point to the nearest float, ties to even, in integer arithmetic.</summary>
    /// <returns>The float's rank, and the likely length of a correction: on a binary grid, the bits that the float has below it.</returns>
    public (long Rank, int CorrectionBits) Point(int index, FloatLayout layout)
    {
        var exact = Math.BigMul((long)index, Unit) + Origin;
        if (exact == 0)
        {
            return (0, 0);
        }

        var magnitude = (UInt128)Int128.Abs(exact);
        var length = (int)UInt128.Log2(magnitude) + 1;
        var lastPlace = Math.Max(Exponent + length - 1 - layout.FractionBits, layout.LeastExponent);
        var dropped = lastPlace - Exponent;
        var significand = dropped <= 0 ? (long)magnitude << -dropped
            : dropped > length ? 0
            : (long)((magnitude + (UInt128.One << (dropped - 1)) - 1 + ((magnitude >> dropped) & 1)) >> dropped);

        // The significand's leading one, or its carry, adds itself to the exponent field.
        long field = lastPlace - layout.LeastExponent;
        var bits = field >= (1 << layout.ExponentBits) - 2 ? layout.Infinity : (field << layout.FractionBits) + significand;
        return (exact < 0 ? ~bits : bits, Unit == 1 ? Math.Max(0, -dropped) : 0);
    }
}
