namespace EdgeGateway.Journal.Codec;

/// <summary>
/// How much each sample counts in a fit. An error costs bits in proportion to the scale at which it is coded,
/// so quiet stretches deserve the closer fit, and held samples none.
/// </summary>
internal static class SampleWeights
{
    private const float Smoothing = 0.125f;

    public static void Even(Holds holds, Span<float> weights)
    {
        weights.Clear();
        foreach (var (start, end) in holds.Moving)
        {
            weights[start..end].Fill(1);
        }

        // The first differences have no past to be predicted from.
        weights[..Math.Min(2, weights.Length)].Clear();
    }

    public static void ByErrors(Holds holds, ReadOnlySpan<float> errors, Span<float> weights)
    {
        var total = 0f;
        foreach (var error in errors)
        {
            total += Math.Abs(error);
        }

        var mean = total / Math.Max(1, holds.MovingCount);
        var floor = (0.3f * mean) + 0.05f;
        foreach (var (start, end) in holds.Moving)
        {
            var (before, after) = (mean, mean);
            for (var t = start; t < end; t++)
            {
                weights[t] = before = (before * (1 - Smoothing)) + (Smoothing * (Math.Abs(errors[t]) + floor));
            }

            for (var t = end - 1; t >= start; t--)
            {
                after = (after * (1 - Smoothing)) + (Smoothing * (Math.Abs(errors[t]) + floor));
                weights[t] = 1 / (weights[t] + after);
            }
        }
    }
}
