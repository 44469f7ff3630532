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

    // A biquad waits on its own last output. Four in a row fill that wait, and their state still fits the registers.
    private const int Chain = 4;

    // Few enough frames to stay in the first-level cache while every vector of channels passes over them.
    private const int TileFrames = 48;

    private readonly int vectors;
    private readonly int depth;
    private readonly ArraySegment<byte> storage;
    private readonly Input[] inputs;

    /// <param name="channels">Each channel's sections. Their numbers may differ.</param>
    public BiquadCascade(IReadOnlyList<IReadOnlyList<Biquad>> channels)
    {
        ArgumentOutOfRangeException.ThrowIfZero(channels.Count);
        vectors = (channels.Count + Vector<double>.Count - 1) / Vector<double>.Count;
        Stride = vectors * Vector<double>.Count;
        depth = Math.Max(1, (channels.Max(chain => chain.Count) + Chain - 1) / Chain) * Chain;
        storage = Aligned(depth * vectors * Unsafe.SizeOf<Section>());
        inputs = new Input[vectors];
        for (var channel = 0; channel < channels.Count; channel++)
        {
            var (vector, lane) = Math.DivRem(channel, Vector<double>.Count);
            var (chain, gain) = (channels[channel], 1.0);
            for (var level = 0; level < depth; level++)
            {
                var biquad = level < chain.Count ? chain[level] : Biquad.Identity;
                Sections[(vector * depth) + level].Set(lane, biquad);
                gain *= biquad.GainAtDc;
            }

            inputs[vector].GainAtDc = inputs[vector].GainAtDc.WithElement(lane, gain);
        }

        Restart();
    }

    /// <summary>Values in a frame, which holds one sample of every channel and then padding.</summary>
    public int Stride { get; }

    private Span<Section> Sections => MemoryMarshal.Cast<byte, Section>(storage.AsSpan());

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Restart()
    {
        foreach (ref var section in Sections)
        {
            section.Z1 = section.Z2 = Vector<double>.Zero;
        }

        foreach (ref var input in inputs.AsSpan())
        {
            input.Origin = input.Change = input.Started = Vector<double>.Zero;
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
            for (var vector = 0; vector < vectors; vector++)
            {
                RunFirst(ref inputs[vector], Sections.Slice(vector * depth, Chain), tile[vector..], vectors);
                for (var level = Chain; level < depth; level += Chain)
                {
                    Run(Sections.Slice((vector * depth) + level, Chain), tile[vector..], vectors);
                }
            }

            RestoreOrigin(tile);
        }
    }

    // Each frame loads every coefficient, and an ordinary array would leave half of them across two cache lines.
    private static ArraySegment<byte> Aligned(int bytes)
    {
        var pinned = GC.AllocateArray<byte>(bytes + Vector<byte>.Count, pinned: true);
        return new(pinned, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) & (Vector<byte>.Count - 1)), bytes);
    }

    private static void Run(Span<Section> chain, Span<Vector<double>> tile, int step)
    {
        ref Section a = ref chain[0], b = ref chain[1], c = ref chain[2], d = ref chain[3];
        Vector<double> a1 = a.Z1, a2 = a.Z2, b1 = b.Z1, b2 = b.Z2, c1 = c.Z1, c2 = c.Z2, d1 = d.Z1, d2 = d.Z2;
        for (var at = 0; (uint)at < (uint)tile.Length; at += step)
        {
            tile[at] = d.Step(c.Step(b.Step(a.Step(tile[at], ref a1, ref a2), ref b1, ref b2), ref c1, ref c2), ref d1, ref d2);
        }

        a.Keep(a1, a2);
        b.Keep(b1, b2);
        c.Keep(c1, c2);
        d.Keep(d1, d2);
    }

    // The sections see only the change since the first reading, which also keeps a large offset out of their rounding.
    private static void RunFirst(ref Input input, Span<Section> chain, Span<Vector<double>> tile, int step)
    {
        if (!Vector.AllWhereAllBitsSet(input.Started))
        {
            FindOrigin(ref input, tile, step);
        }

        ref Section a = ref chain[0], b = ref chain[1], c = ref chain[2], d = ref chain[3];
        Vector<double> a1 = a.Z1, a2 = a.Z2, b1 = b.Z1, b2 = b.Z2, c1 = c.Z1, c2 = c.Z2, d1 = d.Z1, d2 = d.Z2, change = input.Change;
        for (var at = 0; (uint)at < (uint)tile.Length; at += step)
        {
            var x = tile[at];
            change = Vector.ConditionalSelect(IsPresent(x), x - input.Origin, change);
            tile[at] = d.Step(c.Step(b.Step(a.Step(change, ref a1, ref a2), ref b1, ref b2), ref c1, ref c2), ref d1, ref d2);
        }

        input.Change = change;
        a.Keep(a1, a2);
        b.Keep(b1, b2);
        c.Keep(c1, c2);
        d.Keep(d1, d2);
    }

    private static void FindOrigin(ref Input input, Span<Vector<double>> tile, int step)
    {
        for (var at = 0; at < tile.Length; at += step)
        {
            var present = IsPresent(tile[at]);
            input.Origin |= tile[at] & Vector.AndNot(present, input.Started);
            input.Started |= present;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> IsPresent(Vector<double> x) => Vector.LessThanOrEqual<double>(Vector.Abs(x), new(LargestReading));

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
        public Vector<double> Origin, Change, Started, GainAtDc;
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
