using System.Numerics;

namespace EdgeGateway.Journal.Codec;

/// <summary>The weighted inner products of a set of signals. This is where level Best spends most of its time.</summary>
internal sealed class Covariance
{
    /// <summary>Short enough for the cache, and for sums in single precision.</summary>
    private const int Chunk = 512;

    private readonly Scratch<float> columns = new();
    private readonly Scratch<double> products = new();

    /// <summary>Compares the stretches of <paramref name="signals"/> that begin at <paramref name="starts"/>.</summary>
    /// <returns>A symmetric matrix, row after row.</returns>
    public ReadOnlySpan<double> Of(ReadOnlySpan<float> signals, ReadOnlySpan<int> starts, ReadOnlySpan<float> weights)
    {
        var size = starts.Length;
        var padded = (size + 2) / 3 * 3;
        var matrix = products.Take(size * size);
        matrix.Clear();
        Span<float> tile = stackalloc float[9];
        for (var from = 0; from < weights.Length; from += Chunk)
        {
            var length = Math.Min(Chunk, weights.Length - from);
            var stride = (length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
            var chunk = columns.Take(padded * stride);
            chunk[(size * stride)..].Clear();
            for (var i = 0; i < size; i++)
            {
                Vectors.Multiply(signals[(starts[i] + from)..], weights[from..], chunk.Slice(i * stride, length));
                chunk[((i * stride) + length)..((i + 1) * stride)].Clear();
            }

            for (var row = 0; row < size; row += 3)
            {
                for (var column = 0; column <= row; column += 3)
                {
                    Tile(Vectors.Of<float>(chunk.Slice(row * stride, 3 * stride)), Vectors.Of<float>(chunk.Slice(column * stride, 3 * stride)), tile);
                    for (var i = 0; i < Math.Min(3, size - row); i++)
                    {
                        for (var j = 0; j < Math.Min(3, size - column); j++)
                        {
                            matrix[((row + i) * size) + column + j] += tile[(3 * i) + j];
                        }
                    }
                }
            }
        }

        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                matrix[(column * size) + row] = matrix[(row * size) + column];
            }
        }

        return matrix;
    }

    /// <summary>Three signals against three: nine sums and their operands fit the 16 vector registers of x64.</summary>
    private static void Tile(ReadOnlySpan<Vector<float>> left, ReadOnlySpan<Vector<float>> right, Span<float> sums)
    {
        var length = left.Length / 3;
        ReadOnlySpan<Vector<float>> a0 = left[..length], a1 = left.Slice(length, length), a2 = left.Slice(2 * length, length);
        ReadOnlySpan<Vector<float>> b0 = right[..length], b1 = right.Slice(length, length), b2 = right.Slice(2 * length, length);
        Vector<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default, s8 = default;
        for (var i = 0; i < a0.Length; i++)
        {
            var (x, y, z) = (b0[i], b1[i], b2[i]);
            var a = a0[i];
            (s0, s1, s2) = (Vector.MultiplyAddEstimate(a, x, s0), Vector.MultiplyAddEstimate(a, y, s1), Vector.MultiplyAddEstimate(a, z, s2));
            a = a1[i];
            (s3, s4, s5) = (Vector.MultiplyAddEstimate(a, x, s3), Vector.MultiplyAddEstimate(a, y, s4), Vector.MultiplyAddEstimate(a, z, s5));
            a = a2[i];
            (s6, s7, s8) = (Vector.MultiplyAddEstimate(a, x, s6), Vector.MultiplyAddEstimate(a, y, s7), Vector.MultiplyAddEstimate(a, z, s8));
        }

        (sums[0], sums[1], sums[2]) = (Vector.Sum(s0), Vector.Sum(s1), Vector.Sum(s2));
        (sums[3], sums[4], sums[5]) = (Vector.Sum(s3), Vector.Sum(s4), Vector.Sum(s5));
        (sums[6], sums[7], sums[8]) = (Vector.Sum(s6), Vector.Sum(s7), Vector.Sum(s8));
    }
}
