namespace EdgeGateway.Devices.Synthetic;

/// <summary>Randomness without state: each value is a hash of the key and its place, so any part can be made alone.</summary>
internal readonly record struct Noise(ulong Key)
{
    /// <summary>An independent noise.</summary>
    public Noise Fork(int branch) => new(Hash(~(long)branch));

    /// <summary>Evenly spread from -1 to 1.</summary>
    public double At(long index) => (long)Hash(index) * (1.0 / long.MaxValue);

    /// <summary>Glides from one whole index's value to the next.</summary>
    public double Smooth(double index)
    {
        var whole = (long)Math.Floor(index);
        var (part, from) = (index - whole, At(whole));
        return from + ((At(whole + 1) - from) * part * part * (3 - (2 * part)));
    }

    /// <summary>A 1/f-like background of about unit size: octaves from 0.7 Hz up, each a little weaker.</summary>
    public double Pink(double seconds)
    {
        var (sum, hz, weight) = (0.0, 1.4, 1.0);
        for (var octave = 0; octave < 7; octave++, hz *= 2.03, weight *= 0.8)
        {
            sum += weight * Fork(octave).Smooth(seconds * hz);
        }

        return sum;
    }

    // The SplitMix64 mixing function.
    private ulong Hash(long index)
    {
        var bits = Key + ((ulong)index * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
