using System.Numerics;

namespace EdgeGateway.Journal.Codec;

/// <summary>
/// How large the earlier channels' errors were at each sample, where <see cref="Usual"/> is a channel's mean.
/// A heartbeat or a muscle's burst shows in many channels, so this warns the next of it.
/// </summary>
internal sealed class Surprise
{
    public const int Usual = 256;
    public const int Most = 32 * Usual;

    private const int Reach = 3;
    private const int Memory = 6;

    private readonly Scratch<int> padded = new();
    private readonly Scratch<int> around = new();
    private readonly Scratch<int> current = new();
    private readonly Scratch<int> mixed = new();
    private int length;
    private int channels;

    public ReadOnlySpan<int> Now => Shifted(0)[..length];

    /// <summary>The sum of the seven values centred on each sample.</summary>
    public ReadOnlySpan<int> Around => around.Take(Rounded)[..length];

    /// <summary>Where the channel being coded notes its own errors.</summary>
    public Span<int> Current => current.Take(Rounded)[..length];

    private int Rounded => length + Vector<int>.Count;

    public void Reset(int differences)
    {
        (length, channels) = (differences, 0);
        padded.Take(Rounded + (2 * Reach)).Fill(Usual);
        around.Take(Rounded).Fill(((2 * Reach) + 1) * Usual);
    }

    /// <summary>The part of the scale that is known before the channel starts, in 256ths of its level times the weights.</summary>
    public ReadOnlySpan<int> Mix(ScaleMix mix)
    {
        var sums = mixed.Take(Rounded);
        var target = Vectors.Writable(sums);
        var now = Vectors.Of<int>(Shifted(0));
        var near = Vectors.Of<int>(around.Take(Rounded));
        var (steady, nowWeight, nearWeight) = (new Vector<int>(mix.Weight(Clue.Level) * Usual), mix.Weight(Clue.OthersNow), mix.Weight(Clue.OthersAround));
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = steady + (now[i] * nowWeight) + ((near[i] >> 3) * nearWeight);
        }

        return sums[..length];
    }

    /// <summary>Averages <see cref="Current"/> in.</summary>
    public void Absorb()
    {
        channels = Math.Min(channels + 1, Memory);
        var share = 256 / channels;
        var now = Vectors.Writable(Shifted(0));
        var latest = Vectors.Of<int>(current.Take(Rounded));
        for (var i = 0; i < now.Length; i++)
        {
            now[i] += (((latest[i] - now[i]) * share) + new Vector<int>(128)) >> 8;
        }

        Shifted(0)[length..].Fill(Usual);
        var sums = around.Take(Rounded);
        Shifted(-Reach).CopyTo(sums);
        for (var offset = 1 - Reach; offset <= Reach; offset++)
        {
            Vectors.AddScaled(sums, Shifted(offset), 1);
        }
    }

    private Span<int> Shifted(int offset) => padded.Take(Rounded + (2 * Reach)).Slice(Reach + offset, Rounded);
}
