namespace EdgeGateway.Journal.Codec;

/// <summary>Finds the <see cref="Holds"/> in a channel's differences.</summary>
internal static class HoldSearch
{
    /// <summary>The fewest zeros that are cheaper listed than coded.</summary>
    private const int ShortestStill = 24;

    /// <summary>A jump is this many bits longer than the channel's typical difference, and than those near it.</summary>
    private const int JumpBits = 5;

    /// <summary>Lists the holds, and takes their jumps out of the differences.</summary>
    public static void Extract(Span<int> differences, Holds holds)
    {
        var limit = (int)Math.Min(int.MaxValue, 1L << (TypicalBits(differences) + JumpBits));
        var (start, still, jump) = (0, NextStill(differences, 0), NextJump(differences, 0, limit));
        holds.Clear();
        while (Math.Min(still, jump) is var hold && hold < differences.Length)
        {
            holds.Add(start, hold, differences[hold]);
            differences[hold] = 0;
            start = differences[hold..].IndexOfAnyExcept(0) is >= 0 and var length ? hold + length : differences.Length;
            still = still < start ? NextStill(differences, start) : still;
            jump = jump < start ? NextJump(differences, start, limit) : jump;
        }

        holds.Add(start, differences.Length);
    }

    private static int TypicalBits(ReadOnlySpan<int> differences)
    {
        var (bits, count) = (0, 1);
        for (var i = 0; i < differences.Length; i += 1 + (differences.Length / 64))
        {
            (bits, count) = (bits + FieldOdds.MagnitudeBits(differences[i]), count + (differences[i] == 0 ? 0 : 1));
        }

        return bits / count;
    }

    private static int NextStill(ReadOnlySpan<int> differences, int from)
    {
        // Looks at each candidate from its far end, so that a moving signal is passed in long strides.
        for (var start = from; start + ShortestStill <= differences.Length;)
        {
            var moving = differences.Slice(start, ShortestStill).LastIndexOfAnyExcept(0);
            if (moving < 0)
            {
                return start;
            }

            start += moving + 1;
        }

        return differences.Length;
    }

    private static int NextJump(ReadOnlySpan<int> differences, int from, int limit)
    {
        for (var t = from; differences[t..].IndexOfAnyExceptInRange(-limit, limit) is >= 0 and var gap; t++)
        {
            t += gap;

            // Direct neighbours are left out: a glitch of one sample is two jumps in a row.
            var near = 0L;
            foreach (var offset in (ReadOnlySpan<sbyte>)[-3, -2, 2, 3])
            {
                near += (uint)(t + offset) < differences.Length ? Math.Abs((long)differences[t + offset]) : 0;
            }

            if (Math.Abs((long)differences[t]) > (near << JumpBits) / 4)
            {
                return t;
            }
        }

        return differences.Length;
    }
}
