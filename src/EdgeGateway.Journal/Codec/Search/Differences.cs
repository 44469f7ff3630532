namespace EdgeGateway.Journal.Codec;

/// <summary>A channel's first differences outside its holds, in units of their common step.</summary>
internal static class Differences
{
    /// <returns>The step.</returns>
    public static uint Take(ReadOnlySpan<int> samples, Span<int> differences, Holds holds)
    {
        samples[1..].CopyTo(differences);
        Vectors.AddScaled(differences, samples, -1);
        HoldSearch.Extract(differences, holds);
        var step = 0u;
        for (var i = 0; i < differences.Length && step != 1; i++)
        {
            for (var rest = (uint)Math.Abs((long)differences[i]); rest != 0;)
            {
                (step, rest) = (rest, step % rest);
            }
        }

        if (step > 1)
        {
            foreach (ref var difference in differences)
            {
                difference = (int)(difference / (long)step);
            }
        }

        return step;
    }
}
