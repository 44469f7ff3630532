using CsCheck;
using EdgeGateway.Signals;
using static EdgeGateway.Journal.Tests.Codec.TestBlocks;

namespace EdgeGateway.Journal.Tests.Codec;

/// <summary>Blocks that mix every kind of channel, grown from a seed so that a failure prints as a few numbers.</summary>
internal static class BlockGenerators
{
    private static readonly double[] Specials =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 0, double.Epsilon, float.Epsilon, double.MaxValue, float.MaxValue, -double.MaxValue];

    public static Gen<(int Channels, int Count)> Shapes { get; } = Gen.Frequency(
        (6, Gen.Select(Gen.Int[1, 8], Gen.Int[1, 600])),
        (3, Gen.Select(Gen.Int[1, 512], Gen.Int[1, 12])),
        (1, Gen.Select(Gen.Int[1, 40], Gen.Int[20, 100])));

    public static SampleBlock Mixed(int seed, SampleType type, int channels, int count)
    {
        var random = new Random(seed);
        var bits = random.Next(8, 33);
        var rows = new List<int[]>();
        while (rows.Count < channels)
        {
            rows.Add(Integers(random, count, bits, rows));
        }

        if (type == SampleType.Integer)
        {
            return Of([.. rows]);
        }

        var block = Floats(type, [.. rows.Select(row => Reals(random, row))]);
        for (var patterns = random.Next(3); patterns > 0; patterns--)
        {
            // Any bits at all, such as a signalling NaN with a payload.
            block.Words[random.Next(block.Words.Length)] = Noise(random, 32) | (random.Next(2) * 0x7FF0_0000);
        }

        return block;
    }

    private static int[] Integers(Random random, int count, int bits, List<int[]> earlier)
    {
        var (range, level, step) = (RawRange.Signed(bits), Noise(random, bits), random.Next(2, 1000));
        var rhythm = Rhythm(random, count, random.Next(1, bits - 3));
        var other = earlier.Count > 0 ? earlier[random.Next(earlier.Count)] : rhythm;
        return Series(count, random.Next(10) switch
        {
            0 => _ => Noise(random, bits),
            1 => _ => level,
            2 => _ => level = random.Next(40) == 0 ? Noise(random, bits) : level,
            3 => _ => random.Next(2) == 0 ? range.Min : range.Max,
            4 => _ => random.Next(2) * range.Min,
            5 => i => level + (step * rhythm[i]),
            6 => i => Math.Clamp(rhythm[i] + (i < count / 2 ? 0 : range.Max / 2), range.Min, range.Max / 4),
            7 => i => random.Next(100) == 0 ? Noise(random, 32) : rhythm[i],
            8 => i => Noise(random, 2) - other[Math.Max(0, i - (step % 3))],
            _ => i => rhythm[i],
        });
    }

    private static double[] Reals(Random random, int[] integers)
    {
        var scale = random.Next(4) switch
        {
            0 => 1,
            1 => Math.ScaleB(1 + random.NextDouble(), random.Next(-1080, 1000)),
            2 => Math.ScaleB(1 + random.NextDouble(), random.Next(-155, 120)),
            _ => random.NextDouble(),
        };
        var (offset, blur, specialOdds) = (random.Next(2) * random.NextDouble(), random.Next(2), Math.Pow(random.NextDouble(), 8));
        return [.. integers.Select(value => random.NextDouble() < specialOdds ? Specials[random.Next(Specials.Length)] : (value + offset + (blur * random.NextDouble())) * scale)];
    }
}
