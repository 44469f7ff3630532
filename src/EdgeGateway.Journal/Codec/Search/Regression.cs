namespace EdgeGateway.Journal.Codec;

/// <summary>
/// Least squares by forward selection: a Cholesky factorisation that pivots on the term which explains most,
/// and keeps as many terms as save more bits than they cost. Signal 0 is the target.
/// </summary>
internal sealed class Regression
{
    /// <summary>What single-precision sums cannot resolve, as a share of a signal's energy.</summary>
    private const double Resolution = 3e-7;

    /// <summary>A useless term may open the way for a good one, as with the two halves of mains hum.</summary>
    private const int Patience = 3;

    private readonly Scratch<double> factor = new();
    private readonly Scratch<double> work = new();
    private readonly int[] chosen = new int[History.MaxDistance + 1];
    private int size;
    private int count;
    private int samples;
    private double energy;

    /// <summary>The signals that were kept, the most useful first.</summary>
    public ReadOnlySpan<int> Chosen => chosen.AsSpan(0, count);

    /// <returns>The bits for errors and terms, up to a constant that depends on the weights alone.</returns>
    public double Select(ReadOnlySpan<double> covariance, int signals, int sampleCount, int maxTerms, double bitsPerTerm)
    {
        (size, samples, count) = (signals, sampleCount, 0);
        maxTerms = Math.Min(Math.Min(maxTerms, size - 1), samples / 4);
        var rows = factor.Take(maxTerms * size);
        var unexplained = work.Take(2 * size)[..size];
        var shared = work.Take(2 * size)[size..];
        for (var i = 0; i < size; i++)
        {
            (unexplained[i], shared[i]) = (covariance[(i * size) + i], covariance[i]);
        }

        var floor = (covariance[0] * Resolution) + 1e-20;
        energy = covariance[0] + floor;
        var leastBits = Bits(energy);
        for (var term = 0; term < maxTerms && term <= count + Patience; term++)
        {
            var (pivot, gain) = (0, 0.0);
            for (var i = 1; i < size; i++)
            {
                if (shared[i] * shared[i] > gain * unexplained[i] && unexplained[i] > Resolution * covariance[(i * size) + i])
                {
                    (pivot, gain) = (i, shared[i] * shared[i] / unexplained[i]);
                }
            }

            if (pivot == 0)
            {
                break;
            }

            var row = rows.Slice(term * size, size);
            covariance.Slice(pivot * size, size).CopyTo(row);
            for (var earlier = 0; earlier < term; earlier++)
            {
                Vectors.AddScaled(row, rows.Slice(earlier * size, size), -rows[(earlier * size) + pivot]);
            }

            var norm = 1 / Math.Sqrt(unexplained[pivot]);
            for (var i = 0; i < size; i++)
            {
                row[i] *= norm;
                unexplained[i] -= row[i] * row[i];
                shared[i] -= row[i] * row[0];
            }

            (chosen[term], unexplained[pivot]) = (pivot, 0);
            var left = Math.Max(unexplained[0], 0) + floor;
            if (Bits(left) + (bitsPerTerm * (term + 1)) is var bits && bits < leastBits)
            {
                (leastBits, energy, count) = (bits, left, term + 1);
            }
        }

        return leastBits;
    }

    /// <summary>Rounds the coefficients, last first, so that each makes up for the rounding of those after it.</summary>
    /// <returns>The bits for errors and coefficients, on the scale of <see cref="Select"/>.</returns>
    public double Quantise(int precision, Span<int> coefficients)
    {
        const double Largest = 1 << 24;
        var rows = factor.Take(count * size);
        var (unit, loss, bits) = (1.0 / (1 << precision), 0.0, 0);
        for (var term = count - 1; term >= 0; term--)
        {
            var row = rows.Slice(term * size, size);
            var sum = 0.0;
            for (var later = term + 1; later < count; later++)
            {
                sum += row[chosen[later]] * coefficients[later];
            }

            var (rest, step) = (row[0] - (sum * unit), row[chosen[term]] * unit);
            var coefficient = coefficients[term] = (int)Math.Round(Math.Clamp(rest / step, -Largest, Largest));
            loss += (rest - (coefficient * step)) * (rest - (coefficient * step));
            bits += coefficient == 0 ? 0 : 4 + FieldOdds.BitLength((uint)Math.Abs(coefficient));
        }

        return Bits(energy + loss) + bits;
    }

    /// <summary>The precision at which one more bit for each coefficient would save about as much as it costs.</summary>
    public int LikelyPrecision()
    {
        var rows = factor.Take(count * size);
        var sensitivity = 0.0;
        for (var term = 0; term < count; term++)
        {
            sensitivity += rows[(term * size) + chosen[term]] * rows[(term * size) + chosen[term]];
        }

        return count == 0 ? 0 : (int)Math.Round(Math.Log2(sensitivity * samples / (12 * count * energy)) / 2);
    }

    private double Bits(double errorEnergy) => samples * Math.Log2(errorEnergy) / 2;
}
