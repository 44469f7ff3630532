using System.Numerics;

namespace EdgeGateway.Devices.Impedance;

/// <summary>
/// Measures one tone under EEG and mains hum. It works on differences, which sheds the electrode's offset and lets
/// samples be missing, and under a Hann window, which sheds the hum. Neighbouring frequencies tell how much is noise.
/// </summary>
internal sealed class ToneMeter(double rateHz, double toneHz)
{
    private static readonly int[] NeighbourBins = [-6, -5, -4, -3, -2, 2, 3, 4, 5, 6];

    private readonly List<(long Position, double Step)> steps = [];
    private (long Position, double Value)? last;

    /// <summary>The time that has readings.</summary>
    public double Seconds => steps.Count / rateHz;

    public void Add(long position, double value)
    {
        if (last?.Position == position - 1)
        {
            steps.Add((position, value - last.Value.Value));
        }

        last = (position, value);
    }

    /// <summary>The tone's peak, and the standard error of that.</summary>
    public (double Amplitude, double Error) Read()
    {
        var binHz = rateHz / (steps[^1].Position - steps[0].Position + 1);
        var tone = Measure(toneHz, less: 0);

        // Missing samples spread the tone itself over the neighbours, so it is taken out first.
        var noise = NeighbourBins.Average(bin => Math.Pow(Measure(toneHz + (bin * binHz), tone).Magnitude, 2));
        var gainOfDifference = 2 * double.SinPi(toneHz / rateHz);
        return (tone.Magnitude / gainOfDifference, Math.Sqrt(noise / 2) / gainOfDifference);
    }

    private Complex Measure(double hz, Complex less)
    {
        var (first, span) = (steps[0].Position, steps[^1].Position - steps[0].Position + 1.0);
        var (sum, weights) = (Complex.Zero, 0.0);
        foreach (var (position, step) in steps)
        {
            var weight = Math.Pow(double.SinPi((position - first + 0.5) / span), 2);
            sum += weight * (step - (less * Turn(toneHz, position - first)).Real) * Turn(-hz, position - first);
            weights += weight;
        }

        return 2 * sum / weights;
    }

    private Complex Turn(double hz, long samples) => Complex.FromPolarCoordinates(1, 2 * Math.PI * hz * samples / rateHz);
}
