using System.Numerics;

namespace EdgeGateway.Devices.Impedance;

/// <summary>
/// Measures one tone under EEG and mains hum. It works on differences, which sheds the electrode's offset and lets
/// samples be missing, and under a tapered window, which sheds the hum. Neighbouring frequencies tell how much is noise.
/// </summary>
internal sealed class ToneMeter(double rateHz, double toneHz)
{
    /// <summary>Only the ends are tapered: a window that is round all over would waste a third of the time.</summary>
    private const double TaperSeconds = 0.25;
    private const int NearestBin = 2, FarthestBin = 12;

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
        var tone = Measure(Windowed(less: 0), toneHz);

        // Missing samples spread the tone itself over the neighbours, so it is taken out first.
        var rest = Windowed(less: tone);
        var noise = Enumerable.Range(NearestBin, FarthestBin - NearestBin + 1)
            .SelectMany(bin => (int[])[-bin, bin])
            .Average(bin => Math.Pow(Measure(rest, toneHz + (bin * binHz)).Magnitude, 2));
        var gainOfDifference = 2 * double.SinPi(toneHz / rateHz);
        return (tone.Magnitude / gainOfDifference, Math.Sqrt(noise / 2) / gainOfDifference);
    }

    /// <summary>The steps in their places, with zeros for missing ones, weighted so that a tone measures as its peak.</summary>
    private double[] Windowed(Complex less)
    {
        var (values, weights) = (new double[steps[^1].Position - steps[0].Position + 1], 0.0);
        foreach (var (position, step) in steps)
        {
            var index = position - steps[0].Position;
            var fromEnd = Math.Min(index + 0.5, values.Length - index - 0.5) / rateHz;
            var weight = Math.Pow(double.SinPi(Math.Min(fromEnd / TaperSeconds, 1) / 2), 2);
            values[index] = weight * (step - (less * Turn(toneHz, index)).Real);
            weights += weight;
        }

        return Array.ConvertAll(values, value => 2 * value / weights);
    }

    private Complex Measure(double[] values, double hz)
    {
        var (sum, turn) = (Complex.Zero, Turn(-hz, 1));
        for (var i = values.Length - 1; i >= 0; i--)
        {
            sum = (sum * turn) + values[i];
        }

        return sum;
    }

    private Complex Turn(double hz, long samples) => Complex.FromPolarCoordinates(1, 2 * Math.PI * hz * samples / rateHz);
}
