using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeGateway.Signals.Filters;

/// <summary>
/// A chain of biquads for each channel, in transposed direct form II, with one channel in each vector lane.
/// Each channel starts as if its first reading had always been there, so a DC offset causes no transient.
/// A missing reading (NaN, infinite or absurdly large) counts as a repeat of the one before.
/// </summary>
internal sealed class BiquadCascade
{
    /// <summary>A reading beyond this is missing. The limit leaves room for sums of squares.</summary>
    public const double LargestReading = 1e100;

    // A biquad waits on its own last output. Four independent vectors fill that wait.
    private const int Unroll = 4;

    // Few enough frames to stay in the first-level cache while every section passes over them.
    private const int TileFrames = 32;

    private readonly int vectors;
    private readonly int depth;
    private readonly Section[] sections;
    private readonly Input[] inputs;

    /// <param name="channels">Each channel's sections. Their numbers may differ.</param>
    public BiquadCascade(IReadOnlyList<IReadOnlyList<Biquad>> channels)
    {
        ArgumentOutOfRangeException.ThrowIfZero(channels.Count);
        var group = Unroll * Vector<double>.Count;
        Stride = (channels.Count + group - 1) / group * group;
        vectors = Stride / Vector<double>.Count;
        depth = channels.Max(chain => chain.Count);
        sections = new Section[depth * vectors];
        inputs = new Input[vectors];
        for (var channel = 0; channel < channels.Count; channel++)
        {
            var (vector, lane) = Math.DivRem(channel, Vector<double>.Count);
            var (chain, gain) = (channels[channel], 1.0);
            for (var level = 0; level < depth; level++)
            {
                var biquad = level < chain.Count ? chain[level] : Biquad.Identity;
                sections[(level * vectors) + vector].Set(lane, biquad);
                gain *= biquad.GainAtDc;
            }

            inputs[vector].GainAtDc = inputs[vector].GainAtDc.WithElement(lane, gain);
        }

        Restart();
    }

    /// <summary>Values in a frame, which holds one sample of every channel and then padding.</summary>
    public int Stride { get; }

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Restart()
    {
        foreach (ref var section in sections.AsSpan())
        {
            section.Z1 = section.Z2 = Vector<double>.Zero;
        }

        foreach (ref var input in inputs.AsSpan())
        {
            input.Origin = input.Last = input.Started = Vector<double>.Zero;
        }
    }

    /// <summary>Filters in place. Sample i of channel c is at <c>i * Stride + c</c>.</summary>
    public void Process(Span<double> frames)
    {
        if (frames.Length % Stride != 0)
        {
            throw new ArgumentException($"Frames are {Stride} values long.", nameof(frames));
        }

        var rest = MemoryMarshal.Cast<double, Vector<double>>(frames);
        while (!rest.IsEmpty)
        {
            var tile = rest[..Math.Min(rest.Length, TileFrames * vectors)];
            rest = rest[tile.Length..];
            RemoveOrigin(tile);
            for (var level = 0; level < depth; level++)
            {
                for (var vector = 0; vector < vectors; vector += Unroll)
                {
                    Run(sections.AsSpan((level * vectors) + vector, Unroll), tile[vector..], vectors);
                }
            }

            RestoreOrigin(tile);
        }
    }

    private static void Run(Span<Section> group, Span<Vector<double>> tile, int step)
    {
        ref Section a = ref group[0], b = ref group[1], c = ref group[2], d = ref group[3];
        Vector<double> a1 = a.Z1, a2 = a.Z2, b1 = b.Z1, b2 = b.Z2, c1 = c.Z1, c2 = c.Z2, d1 = d.Z1, d2 = d.Z2;
        for (var at = 0; at < tile.Length; at += step)
        {
            var x = tile.Slice(at, Unroll);
            x[0] = a.Step(x[0], ref a1, ref a2);
            x[1] = b.Step(x[1], ref b1, ref b2);
            x[2] = c.Step(x[2], ref c1, ref c2);
            x[3] = d.Step(x[3], ref d1, ref d2);
        }

        a.Keep(a1, a2);
        b.Keep(b1, b2);
        c.Keep(c1, c2);
        d.Keep(d1, d2);
    }

    // The sections see only the change since the first reading, which also keeps a large offset out of their rounding.
    private void RemoveOrigin(Span<Vector<double>> tile)
    {
        var (limit, step) = (new Vector<double>(LargestReading), vectors);
        for (var vector = 0; vector < step; vector++)
        {
            ref var input = ref inputs[vector];
            var (origin, last, started) = (input.Origin, input.Last, input.Started);
            for (var at = vector; at < tile.Length; at += step)
            {
                var x = tile[at];
                var present = Vector.LessThanOrEqual<double>(Vector.Abs(x), limit);
                origin |= x & Vector.AndNot(present, started);
                started |= present;
                last = Vector.ConditionalSelect(present, x, last);
                tile[at] = last - origin;
            }

            (input.Origin, input.Last, input.Started) = (origin, last, started);
        }
    }

    private void RestoreOrigin(Span<Vector<double>> tile)
    {
        var step = vectors;
        for (var vector = 0; vector < step; vector++)
        {
            var level = inputs[vector].Origin * inputs[vector].GainAtDc;
            if (level == Vector<double>.Zero)
            {
                continue;
            }

            for (var at = vector; at < tile.Length; at += step)
            {
                tile[at] += level;
            }
        }
    }

    private struct Input
    {
        public Vector<double> Origin, Last, Started, GainAtDc;
    }

    private struct Section
    {
        public Vector<double> Z1, Z2;
        private Vector<double> b0, b1, b2, minusA1, minusA2;

        public void Set(int lane, Biquad biquad)
        {
            b0 = b0.WithElement(lane, biquad.B0);
            b1 = b1.WithElement(lane, biquad.B1);
            b2 = b2.WithElement(lane, biquad.B2);
            minusA1 = minusA1.WithElement(lane, -biquad.A1);
            minusA2 = minusA2.WithElement(lane, -biquad.A2);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<double> Step(Vector<double> x, ref Vector<double> z1, ref Vector<double> z2)
        {
            var y = Vector.MultiplyAddEstimate(b0, x, z1);
            z1 = Vector.MultiplyAddEstimate(minusA1, y, Vector.MultiplyAddEstimate(b1, x, z2));
            z2 = Vector.MultiplyAddEstimate(minusA2, y, b2 * x);
            return y;
        }

        // On a flat channel the state would decay into subnormal numbers, which are many times slower.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Keep(Vector<double> z1, Vector<double> z2)
        {
            var alive = Vector.GreaterThan<double>(Vector.Abs(z1) + Vector.Abs(z2), new(1e-150));
            Z1 = z1 & alive;
            Z2 = z2 & alive;
        }
    }
}
