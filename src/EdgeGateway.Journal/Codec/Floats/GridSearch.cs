namespace EdgeGateway.Journal.Codec;

/// <summary>Finds the grid for a channel of floats: the converter's own steps where they still show, else a binary one.</summary>
internal sealed class GridSearch
{
    private const int MostExamined = 2048;

    /// <summary>A binary grid gives the largest value this many bits, which leaves the predictor room for its fractions.</summary>
    private const int BinaryBits = 23;

    /// <summary>In steps.</summary>
    private static readonly double[] GapLimits = [2.5, 8, 64, 1024, int.MaxValue];

    private readonly Scratch<double> sorted = new();

    /// <summary>The nearest point's index, or null for a value that has none.</summary>
    public static int? IndexOf(double value, double unit, double origin) =>
        Math.Round((value - origin) / unit) is > int.MinValue and < int.MaxValue and var index ? (int)index : null;

    public FloatGrid Find(ReadOnlySpan<double> values, FloatLayout layout, FloatGrid previous)
    {
        var distinct = Distinct(values);
        if (distinct.IsEmpty)
        {
            return previous;
        }

        var step = CommonStep(distinct);
        var (previousUnit, largest) = (Math.ScaleB(previous.Unit, previous.Exponent), Math.Max(-distinct[0], distinct[^1]));
        if (previousUnit > 0.9 * step && Misses(distinct, previous, layout) == 0)
        {
            return previous;
        }

        if (step > 0 && largest / step < int.MaxValue && Scaled(distinct, step, layout) is { } scaled)
        {
            return scaled;
        }

        // The median keeps a few outliers, or a huge stand-in for "no reading", from coarsening the grid.
        var typical = Math.Max(Math.Abs(distinct[distinct.Length / 4]), Math.Abs(distinct[distinct.Length * 3 / 4]));
        var reach = Math.Min(largest, 256 * typical);
        return reach == 0 ? previous : new(1, 0, Math.Max(Math.ILogB(reach) + 1 - BinaryBits, layout.LeastExponent));
    }

    /// <summary>The step of which the gaps are whole multiples, or 0. Short gaps sharpen it enough to count the long ones.</summary>
    private static double CommonStep(ReadOnlySpan<double> distinct)
    {
        var least = double.PositiveInfinity;
        for (var i = 1; i < distinct.Length; i++)
        {
            least = Math.Min(least, distinct[i] - distinct[i - 1]);
        }

        var step = least;
        foreach (var longest in GapLimits)
        {
            var (span, steps) = (0.0, 0.0);
            for (var i = 1; i < distinct.Length; i++)
            {
                var gap = distinct[i] - distinct[i - 1];
                if (gap / step < longest)
                {
                    (span, steps) = (span + gap, steps + Math.Round(gap / step));
                }
            }

            step = span / steps;
        }

        foreach (var value in distinct)
        {
            var steps = (value - distinct[0]) / step;
            if (!(Math.Abs(steps - Math.Round(steps)) < 0.3))
            {
                return 0;
            }
        }

        return step;
    }

    private static FloatGrid? Scaled(ReadOnlySpan<double> distinct, double step, FloatLayout layout)
    {
        if (step < 1e-280)
        {
            return null;
        }

        // Most such floats are an integer times a factor. Each bounds the factor to within its own rounding.
        var (low, high) = (0.0, double.PositiveInfinity);
        foreach (var value in distinct)
        {
            if (Math.Round(Math.Abs(value) / step) is > 0 and var index)
            {
                var slack = layout.IsDouble ? 0 : Math.ScaleB(0.5, Math.ILogB(value) - layout.FractionBits);
                (low, high) = (Math.Max(low, (Math.Abs(value) - slack) / index), Math.Min(high, (Math.Abs(value) + slack) / index));
            }
        }

        var best = Fitted(distinct, step);
        var fewest = Misses(distinct, best, layout);
        var middle = (low + high) / 2;
        foreach (var unit in (ReadOnlySpan<double>)[Math.BitDecrement(middle), Math.BitIncrement(middle), middle, (float)middle])
        {
            if (Math.Abs(unit - step) < 0.01 * step && Grid(unit, 0) is var grid && Misses(distinct, grid, layout) is var misses && misses <= fewest)
            {
                (best, fewest) = (grid, misses);
            }
        }

        return best;
    }

    /// <summary>The least-squares line through values that also have an offset.</summary>
    private static FloatGrid Fitted(ReadOnlySpan<double> distinct, double step)
    {
        var origin = Math.IEEERemainder(distinct[distinct.Length / 2], step);
        double sumX = 0, sumY = 0, sumXX = 0, sumXY = 0, middle = Math.Round((distinct[distinct.Length / 2] - origin) / step);
        foreach (var value in distinct)
        {
            var index = Math.Round((value - origin) / step);
            var (x, y) = (index - middle, (Math.FusedMultiplyAdd(-index, step, value) - origin) / step);
            (sumX, sumY, sumXX, sumXY) = (sumX + x, sumY + y, sumXX + (x * x), sumXY + (x * y));
        }

        var slope = ((distinct.Length * sumXY) - (sumX * sumY)) / ((distinct.Length * sumXX) - (sumX * sumX));
        var shift = ((sumY - (slope * sumX)) / distinct.Length) - (slope * middle);
        return Math.Abs(slope) < 0.1 ? Grid(step + (step * slope), Math.IEEERemainder(origin + (step * shift), step + (step * slope))) : Grid(step, origin);
    }

    private static FloatGrid Grid(double unit, double origin)
    {
        var exponent = Math.ILogB(unit) - 52;
        var (wholeUnit, wholeOrigin) = ((long)Math.ScaleB(unit, -exponent), (long)Math.Round(Math.ScaleB(origin, -exponent)));
        var zeros = (int)long.TrailingZeroCount(wholeUnit | wholeOrigin);
        return new(wholeUnit >> zeros, wholeOrigin >> zeros, exponent + zeros);
    }

    private static int Misses(ReadOnlySpan<double> distinct, FloatGrid grid, FloatLayout layout)
    {
        var (unit, origin, misses) = (Math.ScaleB(grid.Unit, grid.Exponent), Math.ScaleB(grid.Origin, grid.Exponent), 0);
        foreach (var value in distinct)
        {
            misses += IndexOf(value, unit, origin) is { } index && grid.Point(index, layout).Rank == layout.RankOf(value + 0.0) ? 0 : 1;
        }

        return misses;
    }

    /// <summary>A sample of the finite values, ascending, each once.</summary>
    private Span<double> Distinct(ReadOnlySpan<double> values)
    {
        var finite = sorted.Take(MostExamined);
        var count = 0;
        for (var i = 0; i < values.Length; i += (values.Length + MostExamined - 1) / MostExamined)
        {
            if (double.IsFinite(values[i]))
            {
                finite[count++] = values[i];
            }
        }

        finite[..count].Sort();
        var kept = Math.Min(count, 1);
        for (var i = 1; i < count; i++)
        {
            if (finite[i] != finite[kept - 1])
            {
                finite[kept++] = finite[i];
            }
        }

        return finite[..kept];
    }
}
