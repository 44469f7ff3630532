using System.Runtime.CompilerServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>Turns a predictor's sums into the centre of each difference. Fractions and errors are in 256ths.</summary>
internal struct Forecast(Predictor predictor)
{
    private readonly int precision = predictor.Precision;
    private readonly int feedback = predictor.Feedback;
    private long expected;

    /// <summary>The expected difference, rounded.</summary>
    public readonly int Whole => (int)((expected + 128) >> 8);

    /// <summary>What rounding left over, from -128 to 127.</summary>
    public readonly int Fraction => (sbyte)expected;

    public readonly long Slope => Magnitude(expected) >> 2;

    public long Error { get; private set; }

    /// <summary>Without a branch, which the signs of noise would defeat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Magnitude(long value) => (value ^ (value >> 63)) - (value >> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(int sum) => expected = (((long)sum << 8) >> precision) - ((Error * feedback) >> Predictor.FeedbackBits);

    /// <returns>The size of the error.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Observe(int residual) => Magnitude(Error = ((long)residual << 8) - Fraction);
}
